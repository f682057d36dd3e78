Option Explicit

Private WithEvents Host As Application
Private Registered As Boolean

Private Sub Workbook_Open()
    Dim Book As Workbook
    Set Host = Application
    Register
    If Len(BrokenLink()) > 0 Then Tell BrokenLink()
    For Each Book In Application.Workbooks
        RepairWorkbook Book
    Next Book
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    RepairWorkbook Wb
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    Register
End Sub

' MacroOptions fails while no workbook is visible, as at start-up, so try until it has worked once.
Private Sub Register()
    If Registered Then Exit Sub
    On Error Resume Next
    RegisterHelp
    Registered = Err.Number = 0
    ThisWorkbook.Saved = True
End Sub
