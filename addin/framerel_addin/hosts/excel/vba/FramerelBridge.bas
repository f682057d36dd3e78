Attribute VB_Name = "FramerelBridge"
' Carries a cell's arguments to Python and the result back. It reads no setting from any workbook or folder.
' Keep this file ASCII: the project's code page is 1252. The build fills in the DLL's version.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DllName As String = "xlwings64-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
    Private Const DllName As String = "xlwings32-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal FileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetFileAttributesW Lib "kernel32" (ByVal FileName As LongPtr) As Long
Private Declare PtrSafe Function GetShortPathNameW Lib "kernel32" (ByVal LongPath As LongPtr, ByVal ShortPath As LongPtr, ByVal Size As Long) As Long

Private Const Remedy As String = " Close Excel, run install.cmd (or: framerel install excel) again, and reopen Excel."
Private Const RetrySeconds As Long = 20

' While Explaining, every call also adds its status to Explanation.
Public Explaining As Boolean
Public Explanation As String
Private DllLoaded As Boolean
Private StartFailure As String
Private StartFailedAt As Date

Public Function CallFramerel(ByVal FunctionName As String, ByVal Arguments As Variant) As Variant
    Dim i As Long
    On Error GoTo Refused
    For i = LBound(Arguments) To UBound(Arguments)
        Arguments(i) = PlainValue(Arguments(i))
    Next i
    If Explaining Then Explain FunctionName, Arguments
    CallFramerel = WithErrors(Server().CallUDF("framerel_addin.udfs", FunctionName, Arguments))
    Exit Function
Refused:
    If Explaining Then AddExplanation FunctionName, LastLine(Err.Description)
    CallFramerel = CVErr(xlErrValue)
    If Len(StartFailure) > 0 And AsksForStatus(Arguments(UBound(Arguments))) Then CallFramerel = "Error: " & StartFailure
End Function

Public Function Server() As Object
    Dim Result As Variant
    ' After a failed start, do not try again for each of a thousand cells.
    If Len(StartFailure) > 0 And DateDiff("s", StartFailedAt, Now) < RetrySeconds Then Err.Raise 1000, , StartFailure
    StartFailure = BrokenLink()
    If Len(StartFailure) = 0 Then
        If XLPyDLLActivateAuto(Result, ServerCommand(), 1) = 0 Then
            Set Server = Result
            Exit Function
        End If
        StartFailure = "Python did not start." & Remedy & " (" & Result & ")"
    End If
    StartFailedAt = Now
    Err.Raise 1000, , StartFailure
End Function

' What has changed since the add-in was built; empty if nothing has.
Public Function BrokenLink() As String
    Dim Folder As Variant, Path As String
    If DllLoaded Then Exit Function
    Path = PythonPath()
    If GetFileAttributesW(StrPtr(Path)) = -1 Then
        BrokenLink = "Python has been moved or removed: " & Path & " is missing." & Remedy
        Exit Function
    End If
    For Each Folder In DllFolders()
        Path = Folder & "\" & DllName
        If Not DllLoaded Then DllLoaded = LoadLibraryW(StrPtr(Path)) <> 0
    Next Folder
    If Not DllLoaded Then BrokenLink = "xlwings has been changed or removed: " & DllName & " is missing." & Remedy
End Function

' -E and -P keep PYTHONPATH and the current folder, which may be a workbook's, off the import path.
Private Function ServerCommand() As String
    Static Cached As String
    If Len(Cached) = 0 Then Cached = """" & AnsiSafe(PythonPath()) & """ -E -P -m framerel_addin.hosts.excel.server $(CLSID)"
    ServerCommand = Cached
End Function

' The DLL starts Python in the system's code page. A path that does not fit it goes by its short name.
Private Function AnsiSafe(ByVal Path As String) As String
    Dim Buffer As String, Size As Long
    AnsiSafe = Path
    If StrConv(StrConv(Path, vbFromUnicode), vbUnicode) = Path Then Exit Function
    Buffer = String$(1024, vbNullChar)
    Size = GetShortPathNameW(StrPtr(Path), StrPtr(Buffer), 1024)
    If Size > 0 And Size < 1024 Then AnsiSafe = Left$(Buffer, Size)
End Function

Private Function PlainValue(ByVal Argument As Variant) As Variant
    If IsMissing(Argument) Then
        PlainValue = Empty
    ElseIf TypeName(Argument) = "Range" Then
        PlainValue = RangeValue(Argument)
    ElseIf Dimensions(Argument) = 1 Then
        PlainValue = Array(Argument)
    Else
        PlainValue = Argument
    End If
End Function

' Value2 keeps the digits that Value drops from a currency cell; Value tells a date from a number.
Private Function RangeValue(ByVal Source As Range) As Variant
    Dim Exact As Variant, Typed As Variant, r As Long, c As Long, Used As Range
    If Source.Areas.Count > 1 Then Err.Raise 1001, , "an argument has several areas; select one rectangle"
    If Source.CountLarge > 65535 Then
        Set Used = Source.Worksheet.UsedRange
        r = Application.WorksheetFunction.Median(2, Source.Rows.Count, Used.Row + Used.Rows.Count - Source.Row)
        c = Application.WorksheetFunction.Median(1, Source.Columns.Count, Used.Column + Used.Columns.Count - Source.Column)
        Set Source = Source.Resize(r, c)
    End If
    Exact = Source.Value2
    Typed = Source.Value
    If IsArray(Exact) Then
        For r = 1 To UBound(Exact, 1)
            For c = 1 To UBound(Exact, 2)
                If VarType(Typed(r, c)) = vbDate Then Exact(r, c) = Typed(r, c)
            Next c
        Next r
    ElseIf VarType(Typed) = vbDate Then
        Exact = Typed
    End If
    RangeValue = Exact
End Function

' Python cannot return an error value, so it marks one with the text #VALUE!.
Private Function WithErrors(ByVal Result As Variant) As Variant
    Dim r As Long, c As Long
    Select Case Dimensions(Result)
        Case 0
            If VarType(Result) = vbString Then
                If Result = "#VALUE!" Then Result = CVErr(xlErrValue)
            End If
        Case 1
            For r = LBound(Result) To UBound(Result)
                Result(r) = WithErrors(Result(r))
            Next r
        Case Else
            For r = LBound(Result, 1) To UBound(Result, 1)
                For c = LBound(Result, 2) To UBound(Result, 2)
                    Result(r, c) = WithErrors(Result(r, c))
                Next c
            Next r
    End Select
    WithErrors = Result
End Function

Private Function Dimensions(ByRef Value As Variant) As Long
    If Not IsArray(Value) Then Exit Function
    Dimensions = 1
    On Error Resume Next
    Dimensions = 2 + 0 * UBound(Value, 2)
End Function

Private Function AsksForStatus(ByVal Item As Variant) As Boolean
    If VarType(Item) = vbString Then AsksForStatus = LCase$(Left$(Item, 6)) = "status"
End Function

Private Sub Explain(ByVal FunctionName As String, ByVal Arguments As Variant)
    Dim Statuses As Variant, Status As Variant
    Arguments(UBound(Arguments)) = "status"
    Statuses = Server().CallUDF("framerel_addin.udfs", FunctionName, Arguments)
    If Not IsArray(Statuses) Then Statuses = Array(Statuses)
    For Each Status In Statuses
        If Status <> "OK" Then AddExplanation FunctionName, Status
    Next Status
End Sub

Private Sub AddExplanation(ByVal FunctionName As String, ByVal Text As String)
    If Len(Explanation) < 800 And InStr(Explanation, Text) = 0 Then Explanation = Explanation & FunctionName & ": " & Text & vbLf
End Sub

' The cause in a Python traceback, which xlwings sends whole.
Public Function LastLine(ByVal Text As String) As String
    Dim At As Long
    At = InStrRev(Text, "Error: ")
    If At > 0 Then Text = Mid$(Text, At + 7)
    LastLine = Split(Text & vbLf, vbLf)(0)
End Function
