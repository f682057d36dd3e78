Attribute VB_Name = "FramerelArguments"
' Reads a function's arguments: the values to send, and a short key that is the same only for the same values.
Option Explicit
Option Private Module

Public Const PlainLayout As String = "-"
Private Const AreasLayout As String = "areas"
' A larger range is a whole row or column, and counts as far as its sheet is used.
Private Const WholeLine As Long = 65535

Private TableCount As Long

' Layout is PlainLayout for one value, and "number rows columns" for a table, whose blank end is left out of Value.
Public Sub ReadArgument(ByRef Arguments As Variant, ByVal At As Long, ByRef Value As Variant, ByRef Layout As String, ByRef Key As String)
    Layout = PlainLayout
    Value = Empty
    If TypeName(Arguments(At)) = "Range" Then
        ReadRange Arguments(At), Value, Layout
    ElseIf IsArray(Arguments(At)) Then
        ReadArray Arguments(At), Value, Layout
    ElseIf Not IsMissing(Arguments(At)) Then
        Value = Arguments(At)
    End If
    If Layout = PlainLayout Then
        Key = CellKey(Value)
    Else
        Key = Layout
    End If
End Sub

Private Sub ReadRange(ByVal Source As Range, ByRef Value As Variant, ByRef Layout As String)
    If Source.Areas.Count > 1 Then
        Layout = AreasLayout
    ElseIf Source.CountLarge = 1 Then
        Value = RangeValues(Source)
    Else
        If Source.CountLarge > WholeLine Then Set Source = UsedPart(Source)
        Value = RangeValues(Source.Resize(FilledRows(Source)))
        Layout = TableLayout(Value, Source.Rows.Count, Source.Columns.Count)
    End If
End Sub

Private Sub ReadArray(ByVal Source As Variant, ByRef Value As Variant, ByRef Layout As String)
    If HasColumns(Source) Then
        Value = Source
        Layout = TableLayout(Source, UBound(Source, 1) - LBound(Source, 1) + 1, UBound(Source, 2) - LBound(Source, 2) + 1)
    Else
        Value = Array(Source)
        Layout = TableLayout(Source, 1, UBound(Source) - LBound(Source) + 1)
    End If
End Sub

Private Function HasColumns(ByRef Source As Variant) As Boolean
    On Error Resume Next
    HasColumns = UBound(Source, 2) >= LBound(Source, 2)
End Function

Private Function UsedPart(ByVal Source As Range) As Range
    Dim Used As Range, RowCount As Long, ColumnCount As Long
    Set Used = Source.Worksheet.UsedRange
    RowCount = Within(Used.Row + Used.Rows.Count - Source.Row, 2, Source.Rows.Count)
    ColumnCount = Within(Used.Column + Used.Columns.Count - Source.Column, 1, Source.Columns.Count)
    Set UsedPart = Source.Resize(RowCount, ColumnCount)
End Function

Private Function Within(ByVal Value As Long, ByVal Least As Long, ByVal Most As Long) As Long
    Within = Value
    If Within < Least Then Within = Least
    If Within > Most Then Within = Most
End Function

' The fewest rows that hold every filled cell, by halving.
Private Function FilledRows(ByVal Source As Range) As Long
    Dim TooFew As Long, Enough As Long, Middle As Long, FilledCells As Double
    FilledCells = Application.WorksheetFunction.CountA(Source)
    Enough = Source.Rows.Count
    Do While Enough - TooFew > 1
        Middle = (TooFew + Enough) \ 2
        If Application.WorksheetFunction.CountA(Source.Resize(Middle)) = FilledCells Then
            Enough = Middle
        Else
            TooFew = Middle
        End If
    Loop
    FilledRows = Enough
End Function

' Value2 keeps the digits that Value drops from a currency cell; Value tells a date from a number.
Private Function RangeValues(ByVal Source As Range) As Variant
    Dim Exact As Variant, Typed As Variant, r As Long, c As Long
    Exact = Source.Value2
    Typed = Exact
    On Error Resume Next ' Value overflows on a large number in a date's format
    Typed = Source.Value
    On Error GoTo 0
    If IsArray(Exact) Then
        For r = 1 To UBound(Exact, 1)
            For c = 1 To UBound(Exact, 2)
                If VarType(Typed(r, c)) = vbDate Then Exact(r, c) = Typed(r, c)
            Next c
        Next r
    ElseIf VarType(Typed) = vbDate Then
        Exact = Typed
    End If
    RangeValues = Exact
End Function

' Tables with the same cells have the same number, so that each crosses to Python once.
Private Function TableLayout(ByRef Values As Variant, ByVal RowCount As Long, ByVal ColumnCount As Long) As String
    Dim Key As String, Number As Variant
    Key = "table " & ColumnCount & " " & CellsKey(Values)
    If Not Recall(Key, Number) Then
        TableCount = TableCount + 1
        Number = TableCount
        Remember Key, Number
    End If
    TableLayout = Number & " " & RowCount & " " & ColumnCount
End Function

Private Function CellsKey(ByRef Values As Variant) As String
    Dim Keys() As String, Value As Variant, Count As Long
    If Not IsArray(Values) Then
        CellsKey = CellKey(Values)
        Exit Function
    End If
    Count = UBound(Values, 1) - LBound(Values, 1) + 1
    If HasColumns(Values) Then Count = Count * (UBound(Values, 2) - LBound(Values, 2) + 1)
    ReDim Keys(1 To Count)
    Count = 0
    For Each Value In Values
        Count = Count + 1
        Keys(Count) = CellKey(Value)
    Next Value
    CellsKey = Join(Keys, ";")
End Function

' A text's length stands before it, so that no text can pass for several cells.
Public Function CellKey(ByVal Value As Variant) As String
    Select Case VarType(Value)
        Case vbEmpty
            CellKey = "_"
        Case vbString
            CellKey = "t" & Len(Value) & ":" & Value
        Case vbError, vbBoolean
            CellKey = "e" & CStr(Value)
        Case vbDate
            CellKey = "d" & NumberKey(CDbl(Value))
        Case Else
            CellKey = "n" & NumberKey(CDbl(Value))
    End Select
End Function

' Str gives 15 digits in any locale, and what they leave gives the rest.
Private Function NumberKey(ByVal Number As Double) As String
    NumberKey = Str$(Number)
    If Val(NumberKey) <> Number Then NumberKey = NumberKey & "+" & Str$(Number - Val(NumberKey))
End Function
