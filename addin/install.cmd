@echo off
rem Installs framerel for this user, with no administrator rights, and puts its functions into Excel.
setlocal
set "HOME_FOLDER=%LOCALAPPDATA%\framerel"
set "CHECK=import sys; sys.exit(sys.version_info < (3, 11))"
set "PYTHON="
python -c "%CHECK%" >nul 2>&1 && set "PYTHON=python"
py -3 -c "%CHECK%" >nul 2>&1 && set "PYTHON=py -3"
if not defined PYTHON (
    echo Python 3.11 or later was not found. Install it from python.org, then run this file again.
    goto failed
)
tasklist /fi "imagename eq excel.exe" | find /i "excel.exe" >nul && (
    echo Close Excel, then run this file again.
    goto failed
)
%PYTHON% -m venv "%HOME_FOLDER%" || goto failed
"%HOME_FOLDER%\Scripts\python.exe" -m pip install "%~dp0.." || goto failed
"%HOME_FOLDER%\Scripts\python.exe" -m framerel_addin install excel || goto failed
"%HOME_FOLDER%\Scripts\python.exe" -m framerel_addin doctor || goto failed
echo framerel is installed. Start Excel and look for the framerel tab.
pause
exit /b 0

:failed
echo framerel is not ready. The lines above say why.
pause
exit /b 1
