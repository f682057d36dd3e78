Attribute VB_Name = "FramerelRibbon"
' The framerel tab: its labels in the user's language, and its buttons.
Option Explicit
Option Private Module

Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal Owner As LongPtr, ByVal Text As LongPtr, ByVal Caption As LongPtr, ByVal Style As Long) As Long

Private Const Helpers As String = "framerel_addin.hosts.excel.server"
Private Const InterfaceLanguage As Long = 2
Private Const Ukrainian As Long = 1058
Private Const Russian As Long = 1049
Private Const UkraineCode As Long = 380

' Ukrainian for a Ukrainian Excel, and for a Russian one on a PC that is set to Ukraine. Else English.
Public Function UserLanguage() As String
    Dim Settings As Object
    UserLanguage = "en"
    On Error GoTo Unknown
    Set Settings = Application.LanguageSettings
    Select Case Settings.LanguageID(InterfaceLanguage)
        Case Ukrainian
            UserLanguage = "uk"
        Case Russian
            If Application.International(xlCountrySetting) = UkraineCode Then UserLanguage = "uk"
    End Select
Unknown:
End Function

' MsgBox would show Greek and Cyrillic letters as question marks.
Public Sub Tell(ByVal Text As String)
    Dim Caption As String
    Caption = "framerel"
    MessageBoxW Application.Hwnd, StrPtr(Text), StrPtr(Caption), vbInformation
End Sub

' A control's phrase has the name of its id.
Public Sub FramerelLabel(ByVal Control As IRibbonControl, ByRef Label As Variant)
    Label = Phrase(Control.ID, UserLanguage())
End Sub

' The button's tag is the template's name and language, and the word blank if it is to have no example.
Public Sub FramerelNewSheet(ByVal Control As IRibbonControl)
    Dim Path As String
    On Error GoTo Failed
    Path = FromPython("template_file", Array(Control.Tag))
    RepairWorkbook Application.Workbooks.Add(Path)
    Exit Sub
Failed:
    Tell Trouble(Err.Number, Err.Description, UserLanguage())
End Sub

Public Sub FramerelWhy(ByVal Control As IRibbonControl)
    Dim Formula As Range, Text As String
    If ActiveCell Is Nothing Then Exit Sub
    AllowRetry
    Set Formula = FormulaOf(ActiveCell)
    Text = Explained(Formula, ActiveCell.Row - Formula.Row, ActiveCell.Column - Formula.Column)
    If Len(Text) = 0 Then Text = Phrase("nothing_wrong", UserLanguage())
    Tell Text
End Sub

' Help on the first framerel function in the active cell, or the list of functions.
Public Sub FramerelHelp(ByVal Control As IRibbonControl)
    Dim Formula As String
    On Error GoTo Failed
    If Not ActiveCell Is Nothing Then Formula = FormulaOf(ActiveCell).Cells(1, 1).Formula
    Tell FromPython("help_text", Array("=" & Formula, UserLanguage()))
    Exit Sub
Failed:
    Tell Trouble(Err.Number, Err.Description, UserLanguage())
End Sub

Public Sub FramerelRepair(ByVal Control As IRibbonControl)
    Dim Repaired As Long, Failed As Long, Text As String
    If ActiveWorkbook Is Nothing Then Exit Sub
    AllowRetry
    RepairWorkbook ActiveWorkbook, Repaired, Failed
    If Repaired > 0 Then Text = Filled("repaired", UserLanguage(), CStr(Repaired)) & vbLf
    If Failed > 0 Then Text = Text & Filled("not_repaired", UserLanguage(), CStr(Failed))
    If Len(Text) = 0 Then Text = Phrase("nothing_to_repair", UserLanguage())
    Tell Text
End Sub

' The cells that hold the formula which a cell shows: itself, its array, or the cell that spills into it.
Private Function FormulaOf(ByVal Cell As Object) As Range
    Set FormulaOf = Cell
    If Cell.HasArray Then Set FormulaOf = Cell.CurrentArray
    On Error GoTo NoSpilling ' Excel 2016 and 2019
    If Cell.HasSpill Then Set FormulaOf = Cell.SpillParent
NoSpilling:
End Function

' If Python has died since the last call, a new one is started and asked.
Private Function FromPython(ByVal Procedure As String, ByVal Arguments As Variant) As Variant
    Dim Python As Object
    AllowRetry
    Set Python = Server()
    On Error GoTo Died
    FromPython = Python.CallUDF(Helpers, Procedure, Arguments)
    Exit Function
Died:
    Resume Again
Again:
    On Error GoTo 0
    RestartPython
    FromPython = LastTry(Helpers, Procedure, Arguments)
End Function
