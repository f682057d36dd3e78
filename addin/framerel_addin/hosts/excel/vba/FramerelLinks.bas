Attribute VB_Name = "FramerelLinks"
' Repairs formulas that point at another copy of the add-in, or that Excel has not bound to this one.
' It first only reads. A workbook in which nothing needs repair is never written to.
Option Explicit
Option Private Module

' Formulas are read in blocks of so many cells, so that a huge sheet takes little memory.
Private Const BlockCells As Long = 50000
' With more cells to enter than this, calculation waits until the last.
Private Const ManyCells As Long = 20

' The workbooks that may call our functions by their plain names, and have not been entered again, by their full names.
Private Watched As Collection

' Repaired counts the cells and links that were changed, and Failed the cells that could not be.
Public Sub RepairWorkbook(ByVal Book As Workbook, Optional ByRef Repaired As Long, Optional ByRef Failed As Long)
    Dim Broken As New Collection, Plain As New Collection
    If Book.IsAddin Then Exit Sub
    Repaired = ChangedLinks(Book) + UnprefixedNames(Book)
    FindCalls Book, Broken, Plain
    AddUnknown Plain, Broken
    EnterAgain Book, Broken, Repaired, Failed
    If Plain.Count > 0 Then Watch Book
End Sub

' An unbound formula shows its stored value until it is calculated, and only then #NAME?. All plain calls of a workbook
' are bound or unbound together, so the first #NAME? has them all entered again, once.
Public Sub RepairAfterCalculation(ByVal Sheet As Object)
    Dim Broken As New Collection, Plain As New Collection, Unknown As New Collection
    Dim Cell As Variant, Repaired As Long, Failed As Long
    If Not IsWatched(Sheet.Parent) Or TypeName(Sheet) <> "Worksheet" Then Exit Sub
    If Not ShowsUnknownName(Sheet) Then Exit Sub
    Watched.Remove Sheet.Parent.FullName
    FindCalls Sheet.Parent, Broken, Plain
    AddUnknown Plain, Unknown
    If Unknown.Count = 0 Then Exit Sub
    For Each Cell In Plain
        AddIfOurs Cell, Broken
    Next Cell
    EnterAgain Sheet.Parent, Broken, Repaired, Failed
End Sub

Private Sub Watch(ByVal Book As Workbook)
    If Watched Is Nothing Then Set Watched = New Collection
    If Not IsWatched(Book) Then Watched.Add True, Book.FullName
End Sub

Private Function IsWatched(ByVal Book As Workbook) As Boolean
    On Error Resume Next
    IsWatched = Watched.Item(Book.FullName)
End Function

Private Function ChangedLinks(ByVal Book As Workbook) As Long
    Dim Links As Variant, Link As Variant
    On Error GoTo Done ' a protected workbook refuses; its cells are tried one by one
    Links = Book.LinkSources(xlExcelLinks)
    If Not IsArray(Links) Then Exit Function
    For Each Link In Links
        If IsFramerelAddin(Link) And LCase$(Link) <> LCase$(ThisWorkbook.FullName) Then
            Book.ChangeLink Link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            ChangedLinks = ChangedLinks + 1
        End If
    Next Link
Done:
End Function

Private Function UnprefixedNames(ByVal Book As Workbook) As Long
    Dim Defined As Object
    For Each Defined In Book.Names
        If IsNameRepaired(Defined) Then UnprefixedNames = UnprefixedNames + 1
    Next Defined
End Function

Private Function IsNameRepaired(ByVal Defined As Object) As Boolean
    Dim Formula As String
    On Error GoTo Done
    Formula = Unprefixed(Defined.RefersTo)
    If Formula = Defined.RefersTo Then Exit Function
    Defined.RefersTo = Formula
    IsNameRepaired = True
Done:
End Function

' Broken gets the cells that call our functions with a prefix, and Plain the others that may call them.
Private Sub FindCalls(ByVal Book As Workbook, ByVal Broken As Collection, ByVal Plain As Collection)
    Dim Sheet As Worksheet, Block As Variant
    For Each Sheet In Book.Worksheets
        For Each Block In FormulaBlocks(Sheet)
            FindCallsIn Block, Broken, Plain
        Next Block
    Next Sheet
End Sub

' Find would change the user's search settings, and SpecialCells would fire the workbook's own events.
Private Function FormulaBlocks(ByVal Sheet As Worksheet) As Collection
    Dim Blocks As New Collection, Used As Range, Block As Range, Top As Long, Height As Long
    Set Used = Sheet.UsedRange
    Height = 1 + BlockCells \ Used.Columns.Count
    For Top = 1 To Used.Rows.Count Step Height
        If Top + Height > Used.Rows.Count Then Height = Used.Rows.Count - Top + 1
        Set Block = Used.Cells(Top, 1).Resize(Height, Used.Columns.Count)
        If HasAnyFormula(Block) Then Blocks.Add Block
    Next Top
    Set FormulaBlocks = Blocks
End Function

Private Function HasAnyFormula(ByVal Block As Range) As Boolean
    Dim Answer As Variant
    Answer = Block.HasFormula
    If IsNull(Answer) Then Answer = True
    HasAnyFormula = Answer
End Function

Private Sub FindCallsIn(ByVal Block As Range, ByVal Broken As Collection, ByVal Plain As Collection)
    Dim Formulas As Variant, r As Long, c As Long
    On Error GoTo Hidden ' a protected sheet may hide its formulas
    Formulas = Block.Formula
    If Not IsArray(Formulas) Then
        SortCell Block, Formulas, Broken, Plain
        Exit Sub
    End If
    For r = 1 To UBound(Formulas, 1)
        For c = 1 To UBound(Formulas, 2)
            If InStr(1, Formulas(r, c), "FR_", vbTextCompare) > 0 Then SortCell Block.Cells(r, c), Formulas(r, c), Broken, Plain
        Next c
    Next r
Hidden:
End Sub

Private Sub SortCell(ByVal Cell As Range, ByVal Formula As String, ByVal Broken As Collection, ByVal Plain As Collection)
    If Not Cell.HasFormula Then Exit Sub
    If Cell.HasArray Then
        If Cell.Address <> Cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    If Unprefixed(Formula) <> Formula Then
        Broken.Add Cell
    Else
        Plain.Add Cell
    End If
End Sub

' Adds the cells that show #NAME?. If there are any, it adds those that could hide the same error too.
Private Sub AddUnknown(ByVal Plain As Collection, ByVal Unknown As Collection)
    Dim Cell As Variant, Before As Long
    Before = Unknown.Count
    For Each Cell In Plain
        If IsUnknownName(Cell.Value2) Then AddIfOurs Cell, Unknown
    Next Cell
    If Unknown.Count = Before Then Exit Sub
    For Each Cell In Plain
        If CanHideErrors(Cell.Formula) And Not IsUnknownName(Cell.Value2) Then AddIfOurs Cell, Unknown
    Next Cell
End Sub

Private Function CanHideErrors(ByVal Formula As String) As Boolean
    CanHideErrors = InStr(1, Formula, "IFERROR(", vbTextCompare) > 0 Or InStr(1, Formula, "ISERR", vbTextCompare) > 0
End Function

Private Sub AddIfOurs(ByVal Cell As Range, ByVal Targets As Collection)
    If HasOurCall(Cell.Formula) Then Targets.Add Cell
End Sub

Private Function ShowsUnknownName(ByVal Sheet As Worksheet) As Boolean
    Dim Block As Variant, Values As Variant, Value As Variant
    For Each Block In FormulaBlocks(Sheet)
        Values = Block.Value2
        If Not IsArray(Values) Then Values = Array(Values)
        For Each Value In Values
            If IsError(Value) Then ShowsUnknownName = IsUnknownName(Value)
            If ShowsUnknownName Then Exit Function
        Next Value
    Next Block
End Function

Private Function IsUnknownName(ByVal Value As Variant) As Boolean
    If IsError(Value) Then IsUnknownName = (CStr(Value) = CStr(CVErr(xlErrName)))
End Function

' The workbook's own macros must not take this for the user's typing, and Excel's settings end as they began.
Private Sub EnterAgain(ByVal Book As Workbook, ByVal Targets As Collection, ByRef Repaired As Long, ByRef Failed As Long)
    Dim Cell As Variant, Before As String, HadEvents As Boolean, Mode As Long, IsAsSaved As Boolean
    If Targets.Count = 0 Then Exit Sub
    HadEvents = Application.EnableEvents
    Mode = Application.Calculation
    IsAsSaved = Book.Saved
    On Error Resume Next
    Application.EnableEvents = False
    If Targets.Count > ManyCells Then Application.Calculation = xlCalculationManual
    For Each Cell In Targets
        Before = Cell.Formula
        If IsEntered(Cell) Then
            Repaired = Repaired + 1
        Else
            Failed = Failed + 1
        End If
        If Cell.Formula <> Before Then IsAsSaved = False
    Next Cell
    If Application.Calculation <> Mode Then Application.Calculation = Mode
    Application.EnableEvents = HadEvents
    If IsAsSaved Then Book.Saved = True
End Sub

' In a cell formatted as Text, a formula that is entered becomes dead text.
Private Function IsEntered(ByVal Cell As Object) As Boolean
    Dim IsText As Boolean
    On Error GoTo Refused
    If Cell.Worksheet.ProtectContents Then Exit Function
    If Cell.HasArray Then Set Cell = Cell.CurrentArray
    IsText = (Cell.Cells(1, 1).NumberFormat = "@")
    If IsText Then Cell.NumberFormat = "General"
    If Cell.HasArray Then
        Cell.FormulaArray = Unprefixed(Cell.FormulaArray)
    ElseIf CanSpill(Cell) Then
        Cell.Formula2 = Unprefixed(Cell.Formula2)
    Else
        Cell.Formula = Unprefixed(Cell.Formula)
    End If
    IsEntered = True
Refused:
    If IsText Then Cell.NumberFormat = "@"
End Function

' Excel 2016 and 2019 have no Formula2.
Private Function CanSpill(ByVal Cell As Object) As Boolean
    On Error Resume Next
    CanSpill = Len(Cell.Formula2) > 0
End Function
