Attribute VB_Name = "FramerelServer"
' Starts Python through the xlwings DLL, and keeps hold of it. It reads no setting from any workbook or folder.
' Keep every module ASCII: the project's code page is 1252. The build fills in the DLL's version.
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

' The DLL's modes. It stops only the Python that it has started itself.
Private Const StartMode As Long = 1
Private Const StopMode As Long = -1
Private Const NoSuchFile As Long = -1
Private Const LongestPath As Long = 1024
' After a failed start, a thousand cells must not each wait for another.
Private Const RetrySeconds As Long = 20
Private Const NoServer As Long = 1000
Private Const NoAnswer As Long = 1001

Private Running As Object
Private DllLoaded As Boolean
' The DLL keeps one COM name for each command line, and a dead Python may still hold it. So each new Python has a new line.
Private Generation As Long
Private FailedAt As Date
' Why there is no answer: the name of a phrase, and what Windows or the DLL said.
Private FailurePhrase As String
Private FailureDetail As String

' Raises NoServer if Python cannot be started.
Public Function Server() As Object
    If Running Is Nothing Then Start
    Set Server = Running
End Function

Private Sub Start()
    Dim Result As Variant, Status As Long
    If Len(FailurePhrase) > 0 And Abs(DateDiff("s", FailedAt, Now)) < RetrySeconds Then Err.Raise NoServer
    If Not IsLinked() Then Err.Raise NoServer
    Status = XLPyDLLActivateAuto(Result, ServerCommand(), StartMode)
    ' A Python that died before VBA was last reset has left its name behind.
    If Status <> 0 Then
        If InStr(1, Result, "Could not activate", vbTextCompare) > 0 Then
            DropServer
            Status = XLPyDLLActivateAuto(Result, ServerCommand(), StartMode)
        End If
    End If
    If Status = 0 Then
        Set Running = Result
        FailurePhrase = ""
        Exit Sub
    End If
    ' The file is there, so Windows has refused to run it. Its reason comes in the language of Windows.
    If InStr(1, Result, "Could not create Python process", vbTextCompare) > 0 Then
        Fail "blocked", Result
    Else
        Fail "no_start", Result
    End If
    Err.Raise NoServer
End Sub

' A call after one that has failed. Raises NoServer or NoAnswer.
Public Function LastTry(ByVal ModuleName As String, ByVal Procedure As String, ByVal Arguments As Variant) As Variant
    Dim Python As Object
    Set Python = Server()
    On Error GoTo Silent
    LastTry = Python.CallUDF(ModuleName, Procedure, Arguments)
    Exit Function
Silent:
    Err.Raise NoAnswer, , Err.Description
End Function

' Lets go of a Python that has stopped answering, so that the next call starts another at once.
Public Sub DropServer()
    Dim Ignored As Variant
    Set Running = Nothing
    If DllLoaded Then XLPyDLLActivateAuto Ignored, ServerCommand(), StopMode
    Generation = Generation + 1
End Sub

' A button's click is worth a new try, however lately the last one failed.
Public Sub AllowRetry()
    FailurePhrase = ""
End Sub

' Whether Python and the DLL are where they were when the add-in was built.
Public Function IsLinked() As Boolean
    Dim Folder As Variant, Path As String
    Path = PythonPath()
    If GetFileAttributesW(StrPtr(Path)) = NoSuchFile Then
        Fail "no_python", Path
        Exit Function
    End If
    For Each Folder In DllFolders()
        Path = Folder & "\" & DllName
        If Not DllLoaded Then DllLoaded = LoadLibraryW(StrPtr(Path)) <> 0
    Next Folder
    If Not DllLoaded Then Fail "no_dll", DllName
    IsLinked = DllLoaded
End Function

Private Sub Fail(ByVal PhraseName As String, ByVal Detail As String)
    FailurePhrase = PhraseName
    FailureDetail = Detail
    FailedAt = Now
End Sub

Public Function StartFailure(ByVal Language As String) As String
    StartFailure = Filled(FailurePhrase, Language, FailureDetail)
End Function

' What to tell of the error that a call of Python has raised.
Public Function Trouble(ByVal Number As Long, ByVal Description As String, ByVal Language As String) As String
    If Number = NoServer Then
        Trouble = StartFailure(Language)
    ElseIf Number = NoAnswer Then
        Trouble = Filled("no_answer", Language, Description)
    Else
        Trouble = Filled("fault", Language, Description)
    End If
End Function

Public Function Filled(ByVal PhraseName As String, ByVal Language As String, ByVal Detail As String) As String
    Const LongestDetail As Long = 200
    Detail = Replace(Replace(Detail, vbCr, ""), vbLf, " ")
    Filled = Replace(Phrase(PhraseName, Language), "{detail}", Trim$(Left$(Detail, LongestDetail)))
End Function

' -E and -P keep PYTHONPATH and the current folder, which may be a workbook's, off the import path.
Private Function ServerCommand() As String
    ServerCommand = """" & AnsiSafe(PythonPath()) & """ -E -P -m framerel_addin.hosts.excel.server $(CLSID) " & Generation
End Function

' The DLL starts Python in the system's code page. A path that does not fit it goes by its short name.
Private Function AnsiSafe(ByVal Path As String) As String
    Dim Buffer As String, Size As Long
    AnsiSafe = Path
    If StrConv(StrConv(Path, vbFromUnicode), vbUnicode) = Path Then Exit Function
    Buffer = String$(LongestPath, vbNullChar)
    Size = GetShortPathNameW(StrPtr(Path), StrPtr(Buffer), LongestPath)
    If Size > 0 And Size < LongestPath Then AnsiSafe = Left$(Buffer, Size)
End Function
