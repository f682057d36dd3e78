Attribute VB_Name = "FramerelRibbon"
' The buttons of the framerel tab.
Option Explicit
Option Private Module

Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal Owner As LongPtr, ByVal Text As LongPtr, ByVal Caption As LongPtr, ByVal Style As Long) As Long

' MsgBox would show Greek and Cyrillic letters as question marks.
Public Sub Tell(ByVal Text As String)
    MessageBoxW Application.Hwnd, StrPtr(Text), StrPtr("framerel"), vbInformation
End Sub

' The button's tag is the template's name and language.
Public Sub FramerelNewSheet(ByVal Control As IRibbonControl)
    Dim Path As String
    On Error GoTo Failed
    Path = Server().CallUDF("framerel_addin.hosts.excel.server", "template_file", Array(Control.Tag))
    RepairWorkbook Application.Workbooks.Add(Path)
    Exit Sub
Failed:
    Tell LastLine(Err.Description)
End Sub

Public Sub FramerelWhy(ByVal Control As IRibbonControl)
    If ActiveCell Is Nothing Then Exit Sub
    Explanation = ""
    Explaining = True
    On Error Resume Next
    If ActiveCell.HasArray Then
        ActiveCell.CurrentArray.Calculate
    Else
        ActiveCell.Calculate
    End If
    Explaining = False
    If Len(Explanation) = 0 Then Explanation = "No framerel function in this cell reports an error or a warning. If the cell shows an error, it comes from a cell that the formula uses."
    Tell Explanation
End Sub

' Help on the first framerel function in the active cell, or the list of functions.
Public Sub FramerelHelp(ByVal Control As IRibbonControl)
    Dim Formula As String
    On Error GoTo Failed
    If Not ActiveCell Is Nothing Then Formula = ActiveCell.Formula
    Tell Server().CallUDF("framerel_addin.hosts.excel.server", "help_text", Array("=" & Formula))
    Exit Sub
Failed:
    Tell LastLine(Err.Description)
End Sub

Public Sub FramerelRepair(ByVal Control As IRibbonControl)
    If Not ActiveWorkbook Is Nothing Then RepairWorkbook ActiveWorkbook
End Sub
