Attribute VB_Name = "FramerelBridge"
' Answers a cell: from memory if it can, and else from Python. hosts/excel/wire.py describes what crosses.
Option Explicit
Option Private Module

Private Declare PtrSafe Function GetActiveWindow Lib "user32" () As LongPtr
Private Declare PtrSafe Function GetWindowTextW Lib "user32" (ByVal Window As LongPtr, ByVal Text As LongPtr, ByVal Size As Long) As Long

Private Const Wire As String = "framerel_addin.hosts.excel.wire"
' Python cannot return an error value, so it marks one with this text.
Private Const ErrorMark As String = "#VALUE!"
' In a request, the arguments follow this many other values.
Private Const Heading As Long = 4
' A message box shows about this many characters.
Private Const LongestExplanation As Long = 900

' While WhyPlace is "language row column", every call also adds the causes of its errors to Explanation.
Private WhyPlace As String
Private Explanation As String
' The tables that the running Python holds, by their numbers.
Private SentTables As Collection

Public Function CallFramerel(ByVal FunctionName As String, ByVal Arguments As Variant) As Variant
    Dim Values() As Variant, Layouts() As String, Keys() As String
    Dim Last As Long, At As Long, Layout As String, Key As String, Value As Variant
    Dim Problem As String, Result As Variant
    Last = UBound(Arguments)
    ReDim Values(0 To Last)
    ReDim Layouts(0 To Last)
    ReDim Keys(0 To Last)
    On Error GoTo Failed
    If IsMemoryFull() Then StartAfresh
    For At = 0 To Last
        ReadArgument Arguments, At, Value, Layout, Key
        Values(At) = Value
        Layouts(At) = Layout
        If At < Last Then Keys(At) = Key
    Next At
    ' The last argument is the item. All items of one problem are remembered under one name.
    Problem = FunctionName & ";" & Join(Keys, ";")
    If Len(WhyPlace) > 0 Then AddExplanation FunctionName, Ask("why", FunctionName, WhyPlace, Values, Layouts)
    If Recall(Problem & Key, Result) Then
        CallFramerel = Result
    ElseIf IsInFunctionWizard() Then
        CallFramerel = CVErr(xlErrNA)
    Else
        CallFramerel = Unpacked(Ask("answer", FunctionName, NextCount(Problem), Values, Layouts), Problem, Key)
    End If
    Exit Function
Failed:
    CallFramerel = WithoutPython(FunctionName, Values(Last), Err.Number, Err.Description)
End Function

Private Sub StartAfresh()
    ForgetAll
    Set SentTables = Nothing
End Sub

' Counts the requests about one problem, by which Python decides whether to send its other items too.
Private Function NextCount(ByVal Problem As String) As String
    Dim Count As Variant
    If Not Recall("count " & Problem, Count) Then Count = 0&
    Remember "count " & Problem, Count + 1
    NextCount = CStr(Count + 1)
End Function

' If Python has died since the last call, a new one is started and asked.
Private Function Ask(ByVal Procedure As String, ByVal FunctionName As String, ByVal Detail As String, ByRef Values() As Variant, ByRef Layouts() As String) As Variant
    Dim Python As Object
    Set Python = Server()
    On Error GoTo Died
    Ask = Python.CallUDF(Wire, Procedure, Request(FunctionName, Detail, Values, Layouts))
    Exit Function
Died:
    Resume Again
Again:
    On Error GoTo 0
    RestartPython
    Ask = LastTry(Wire, Procedure, Request(FunctionName, Detail, Values, Layouts))
End Function

Public Sub RestartPython()
    Set SentTables = Nothing
    DropServer
End Sub

Private Function Request(ByVal FunctionName As String, ByVal Detail As String, ByRef Values() As Variant, ByRef Layouts() As String) As Variant
    Dim Parts() As Variant, At As Long
    ReDim Parts(0 To Heading + UBound(Values))
    Parts(0) = FunctionName
    Parts(1) = "#" & Detail
    Parts(2) = Join(Layouts, ";")
    Parts(3) = (SentTables Is Nothing)
    If SentTables Is Nothing Then Set SentTables = New Collection
    For At = 0 To UBound(Values)
        If IsNews(Layouts(At)) Then Parts(Heading + At) = Values(At)
    Next At
    Request = Parts
End Function

' A single value is always sent, and a table the first time.
Private Function IsNews(ByVal Layout As String) As Boolean
    On Error GoTo Known
    If Layout <> PlainLayout Then SentTables.Add True, "table " & Split(Layout, " ")(0)
    IsNews = True
Known:
End Function

' The reply is rows, columns and the cells of the result, and then pairs of another item's name and its value.
Private Function Unpacked(ByVal Reply As Variant, ByVal Problem As String, ByVal ItemKey As String) As Variant
    Dim Grid() As Variant, Result As Variant, At As Long, r As Long, c As Long
    ReDim Grid(1 To CLng(Reply(0)), 1 To CLng(Reply(1)))
    At = 2
    For r = 1 To UBound(Grid, 1)
        For c = 1 To UBound(Grid, 2)
            Grid(r, c) = CellValue(Reply(At))
            At = At + 1
        Next c
    Next r
    If UBound(Grid, 1) = 1 And UBound(Grid, 2) = 1 Then
        Result = Grid(1, 1)
    Else
        Result = Grid
    End If
    Remember Problem & ItemKey, Result, At
    Do While At < UBound(Reply)
        Remember Problem & CellKey(Reply(At)), CellValue(Reply(At + 1))
        At = At + 2
    Loop
    Unpacked = Result
End Function

Private Function CellValue(ByVal Value As Variant) As Variant
    CellValue = Value
    If VarType(Value) <> vbString Then Exit Function
    If Value = ErrorMark Then CellValue = CVErr(xlErrValue)
End Function

' #VALUE!, or the cause if the item is "status". Nothing of it is remembered.
Private Function WithoutPython(ByVal FunctionName As String, ByVal Item As Variant, ByVal Number As Long, ByVal Description As String) As Variant
    Dim Language As String
    Set SentTables = Nothing
    If Len(WhyPlace) > 0 Then AddExplanation FunctionName, Trouble(Number, Description, UserLanguage())
    WithoutPython = CVErr(xlErrValue)
    If VarType(Item) <> vbString Then Exit Function
    If LCase$(Left$(Trim$(Item), 6)) <> "status" Then Exit Function
    Language = LCase$(Mid$(Trim$(Item), 8))
    WithoutPython = Replace(Phrase("error", Language), "{cause}", Trouble(Number, Description, Language))
End Function

' The wizard calls a function at each keystroke. Its toolbar is greyed out, but so it is while a workbook opens or
' Goal Seek runs, when cells need their values; so the window's title must be the wizard's too.
Private Function IsInFunctionWizard() As Boolean
    Const LongestTitle As Long = 100
    Dim Title As String, Size As Long
    On Error GoTo Unknown
    Title = String$(LongestTitle, vbNullChar)
    Size = GetWindowTextW(GetActiveWindow(), StrPtr(Title), LongestTitle)
    If Not IsWizardTitle(Left$(Title, Size)) Then Exit Function
    IsInFunctionWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
Unknown:
End Function

' Calculates a formula again, and collects what its functions say of the result's cell at this row and column, from 0.
Public Function Explained(ByVal Formula As Range, ByVal RowOffset As Long, ByVal ColumnOffset As Long) As String
    Explanation = ""
    WhyPlace = UserLanguage() & " " & RowOffset & " " & ColumnOffset
    On Error Resume Next
    Formula.Calculate
    WhyPlace = ""
    Explained = Explanation
End Function

Private Sub AddExplanation(ByVal FunctionName As String, ByVal Text As String)
    If Len(Text) = 0 Or Len(Explanation) > LongestExplanation Then Exit Sub
    If InStr(Explanation, Text) = 0 Then Explanation = Explanation & FunctionName & ": " & Text & vbLf
End Sub
