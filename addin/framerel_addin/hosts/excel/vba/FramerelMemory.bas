Attribute VB_Name = "FramerelMemory"
' Remembers results and tables under text keys. A function's result depends on its arguments alone.
Option Explicit
Option Private Module

' In characters, and a cell counts as twelve: about 40 MB.
Private Const Capacity As Double = 20000000
Private Const CellSize As Long = 12
Private Const EntrySize As Long = 100

Private Entries As Collection
Private Size As Double

Public Function Recall(ByVal Key As String, ByRef Value As Variant) As Boolean
    Dim Entry As Variant
    On Error GoTo Unknown
    Entry = Entries.Item(Key)
    ' A Collection takes "a" and "A" for one key.
    If StrComp(Entry(0), Key, vbBinaryCompare) <> 0 Then Exit Function
    Value = Entry(1)
    Recall = True
Unknown:
End Function

Public Sub Remember(ByVal Key As String, ByVal Value As Variant, Optional ByVal CellCount As Long = 1)
    If Entries Is Nothing Then Set Entries = New Collection
    On Error Resume Next
    Entries.Remove Key
    On Error GoTo 0
    Entries.Add Array(Key, Value), Key
    Size = Size + EntrySize + 2# * Len(Key) + CDbl(CellSize) * CellCount
End Sub

Public Function IsMemoryFull() As Boolean
    IsMemoryFull = Size > Capacity
End Function

Public Sub ForgetAll()
    Set Entries = New Collection
    Size = 0
End Sub
