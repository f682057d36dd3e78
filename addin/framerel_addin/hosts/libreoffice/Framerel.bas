' Written by "framerel install libreoffice". Changes made here are lost at the next install.
Option Explicit

' A Global outlives the call, so the bridge is made once.
Global FramerelBridge As Object

Function FramerelCall(FunctionName, Arguments)
    Dim Factory, Folder
    On Error GoTo Failed
    If IsNull(FramerelBridge) Then
        Folder = CreateUnoService("com.sun.star.util.PathSubstitution").substituteVariables("$(user)/framerel", True)
        Factory = CreateUnoService("com.sun.star.loader.Python").activate("org.framerel.Bridge", "", Folder & "/bridge.py", Nothing)
        FramerelBridge = Factory.createInstanceWithContext(GetDefaultContext())
    End If
    FramerelCall = FramerelCells(FramerelBridge.callFunction(FunctionName, Arguments))
    Exit Function
Failed:
    ' An unhandled error would leave the cell blank.
    FramerelCall = FramerelNotANumber()
End Function

' Calc takes a two-dimensional array, not an array of rows.
Function FramerelCells(Result)
    Dim r As Long, c As Long, Row
    If Not IsArray(Result) Then
        FramerelCells = Result
        Exit Function
    End If
    Dim Grid(UBound(Result), UBound(Result(0)))
    For r = 0 To UBound(Result)
        Row = Result(r)
        For c = 0 To UBound(Row)
            Grid(r, c) = Row(c)
        Next c
    Next r
    FramerelCells = Grid
End Function

' #VALUE! with no Python: the bytes of a NaN that carries the error number 519.
Function FramerelNotANumber()
    Dim Pipe
    Pipe = CreateUnoService("com.sun.star.io.Pipe")
    Pipe.writeBytes(Array(127, -8, 0, 0, 0, 0, 2, 7))
    Dim Reader
    Reader = CreateUnoService("com.sun.star.io.DataInputStream")
    Reader.setInputStream(Pipe)
    FramerelNotANumber = Reader.readDouble()
End Function
