@echo off
rem Finds any Python and hands over to installer.py, which makes every decision.
setlocal
set "PYTHON=py -3"
%PYTHON% -c "pass" >nul 2>&1
if errorlevel 1 set "PYTHON=python"
%PYTHON% -c "import sys; sys.exit(sys.version_info[:2] < (3, 7))" >nul 2>&1
if errorlevel 1 goto no_python
%PYTHON% -I "%~dp0installer.py"
set "RESULT=%errorlevel%"
pause
exit /b %RESULT%

:no_python
echo No usable Python was found. Install Python 3.13 from python.org, the "Windows installer (64-bit)",
echo and run install.cmd again.
pause
exit /b 1
