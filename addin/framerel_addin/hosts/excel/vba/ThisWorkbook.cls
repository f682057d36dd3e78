Option Explicit

Private WithEvents Host As Application
Private Registered As Boolean

Private Sub Workbook_Open()
    Dim Book As Workbook
    Set Host = Application
    Register
    If Not IsLinked() Then Tell StartFailure(UserLanguage())
    For Each Book In Application.Workbooks
        Host_WorkbookOpen Book
    Next Book
End Sub

' No fault of ours may stop the user with a VBA error in an event.
Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    On Error Resume Next
    RepairWorkbook Wb
End Sub

Private Sub Host_SheetCalculate(ByVal Sh As Object)
    On Error Resume Next
    RepairAfterCalculation Sh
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
