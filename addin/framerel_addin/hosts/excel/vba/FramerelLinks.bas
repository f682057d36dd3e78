Attribute VB_Name = "FramerelLinks"
' Repairs formulas that point at another copy of the add-in, or that did not bind when their workbook opened.
Option Explicit
Option Private Module

Public Sub RepairWorkbook(ByVal Book As Workbook)
    Dim Sheet As Worksheet, Links As Variant, Link As Variant
    If Book.IsAddin Then Exit Sub
    On Error Resume Next
    Links = Book.LinkSources(xlExcelLinks)
    If IsArray(Links) Then
        For Each Link In Links
            If LCase$(Link) Like "*framerel.xlam" And LCase$(Link) <> LCase$(ThisWorkbook.FullName) Then
                Book.ChangeLink Link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            End If
        Next Link
    End If
    For Each Sheet In Book.Worksheets
        RepairSheet Sheet
    Next Sheet
End Sub

' An unbound formula may still show its stored value, so every formula of ours is entered again.
Private Sub RepairSheet(ByVal Sheet As Worksheet)
    Dim Formulas As Range, Cell As Range, Mode As Long
    If Sheet.ProtectContents Then Exit Sub
    Mode = Application.Calculation
    On Error Resume Next
    Set Formulas = Sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    If Formulas Is Nothing Then Exit Sub
    Application.Calculation = xlCalculationManual
    For Each Cell In Formulas
        If InStr(1, Cell.Formula, "FR_", vbTextCompare) > 0 Then Reenter Cell
    Next Cell
    Application.Calculation = Mode
End Sub

Private Sub Reenter(ByVal Cell As Object)
    If Cell.HasArray Then
        If Cell.Address = Cell.CurrentArray.Cells(1, 1).Address Then Cell.CurrentArray.FormulaArray = Unprefixed(Cell.FormulaArray)
        Exit Sub
    End If
    On Error GoTo BeforeSpilling
    Cell.Formula2 = Unprefixed(Cell.Formula2)
    Exit Sub
BeforeSpilling:
    Cell.Formula = Unprefixed(Cell.Formula)
End Sub

' The formula without _xludf. and without any path to framerel.xlam. Quoted text is left alone.
Public Function Unprefixed(ByVal Formula As String) As String
    Dim Pieces As Variant, i As Long, At As Long, Start As Long
    Pieces = Split(Formula, """")
    For i = 0 To UBound(Pieces) Step 2
        Do
            At = InStr(1, Pieces(i), "framerel.xlam'!", vbTextCompare)
            If At = 0 Then Exit Do
            Start = InStrRev(Replace(Left$(Pieces(i), At), "''", "__"), "'")
            If Start = 0 Then Exit Do
            Pieces(i) = Left$(Pieces(i), Start - 1) & Mid$(Pieces(i), At + Len("framerel.xlam'!"))
        Loop
        Pieces(i) = Replace(Pieces(i), "framerel.xlam!", "", 1, -1, vbTextCompare)
        Pieces(i) = Replace(Pieces(i), "_xludf.FR_", "FR_", 1, -1, vbTextCompare)
    Next i
    Unprefixed = Join(Pieces, """")
End Function
