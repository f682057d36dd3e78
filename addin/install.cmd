@echo off
rem Installs framerel for this user, and puts its functions into Excel.
call "%~dp0framerel_addin\hosts\windows\install.cmd"
