Attribute VB_Name = "FramerelFormulas"
' Finds the calls of framerel functions in a formula's text. Texts, sheet names and table columns are passed over.
Option Explicit
Option Private Module

' What Excel puts before a function that it did not know when it saved the file.
Private Const UnknownMark As String = "_xludf."

' The formula with no path to a framerel add-in, and no _xludf., before its framerel functions.
Public Function Unprefixed(ByVal Formula As String) As String
    Dim Calls As Long
    Unprefixed = Formula
    If InStr(1, Formula, ".xlam", vbTextCompare) > 0 Or InStr(1, Formula, UnknownMark, vbTextCompare) > 0 Then Unprefixed = Scanned(Formula, Calls)
End Function

' A function of the same name in another workbook is not ours.
Public Function HasOurCall(ByVal Formula As String) As Boolean
    Dim Calls As Long
    Scanned Formula, Calls
    HasOurCall = Calls > 0
End Function

Private Function Scanned(ByVal Formula As String, ByRef Calls As Long) As String
    Dim At As Long, Token As String, Qualifier As String, Result As String
    At = 1
    Do While At <= Len(Formula)
        Token = TokenAt(Formula, At)
        At = At + Len(Token)
        If Mid$(Formula, At, 1) = "!" Then
            Qualifier = Qualifier & Token & "!"
            At = At + 1
        Else
            If Mid$(Formula, At, 1) = "(" And IsOurs(Qualifier, Token) Then
                Calls = Calls + 1
                Result = Result & WithoutMark(Token)
            Else
                Result = Result & Qualifier & Token
            End If
            Qualifier = ""
        End If
    Loop
    Scanned = Result & Qualifier
End Function

Private Function IsOurs(ByVal Qualifier As String, ByVal Token As String) As Boolean
    If Not IsFramerelFunction(WithoutMark(Token)) Then Exit Function
    If Len(Qualifier) = 0 Then
        IsOurs = True
    Else
        IsOurs = IsFramerelAddin(Replace(Left$(Qualifier, Len(Qualifier) - 1), "'", ""))
    End If
End Function

Private Function WithoutMark(ByVal Token As String) As String
    WithoutMark = Token
    If LCase$(Left$(Token, Len(UnknownMark))) = UnknownMark Then WithoutMark = Mid$(Token, Len(UnknownMark) + 1)
End Function

Public Function IsFramerelAddin(ByVal Path As String) As Boolean
    Path = Replace(Path, "/", "\")
    Path = LCase$(Mid$(Path, InStrRev(Path, "\") + 1))
    ' A browser saves a second copy as "framerel (1).xlam".
    IsFramerelAddin = Path = "framerel.xlam" Or Path Like "framerel (#).xlam"
End Function

' A quoted text or name, a pair of square brackets, a word, or one other character.
Private Function TokenAt(ByVal Formula As String, ByVal First As Long) As String
    Dim Last As Long, Letter As String
    Letter = Mid$(Formula, First, 1)
    Last = First
    If Letter = """" Or Letter = "'" Then
        Last = QuoteEnd(Formula, First)
    ElseIf Letter = "[" Or IsInWord(Letter) Then
        Last = WordEnd(Formula, First)
    End If
    TokenAt = Mid$(Formula, First, Last - First + 1)
End Function

' A quote that is doubled stands for itself.
Private Function QuoteEnd(ByVal Formula As String, ByVal First As Long) As Long
    Dim Quote As String, At As Long
    Quote = Mid$(Formula, First, 1)
    At = InStr(First + 1, Formula, Quote)
    Do While At > 0 And Mid$(Formula, At + 1, 1) = Quote
        At = InStr(At + 2, Formula, Quote)
    Loop
    QuoteEnd = At
    If At = 0 Then QuoteEnd = Len(Formula)
End Function

' Square brackets belong to the word, as in Table[[#This Row],[x]]. Within them an apostrophe escapes one character.
Private Function WordEnd(ByVal Formula As String, ByVal First As Long) As Long
    Dim At As Long, Depth As Long, Letter As String
    At = First
    Do While At <= Len(Formula)
        Letter = Mid$(Formula, At, 1)
        If Letter = "[" Then
            Depth = Depth + 1
        ElseIf Depth = 0 Then
            If Not IsInWord(Letter) Then Exit Do
        ElseIf Letter = "]" Then
            Depth = Depth - 1
        ElseIf Letter = "'" Then
            At = At + 1
        End If
        At = At + 1
    Loop
    WordEnd = At - 1
End Function

Private Function IsInWord(ByVal Letter As String) As Boolean
    IsInWord = InStr(" !""#$%&'()*+,-/:;<=>@[]^{|}~" & vbCr & vbLf & vbTab, Letter) = 0
End Function
