@echo off
rem Windows: double-click this file. It starts pythonw and ends, so no console stays open.
rem Keep it ASCII: cmd reads it in the console's code page.
setlocal DisableDelayedExpansion
if not exist "%~dp0main.py" goto zipped

rem Each Python is run, not merely looked for: "python" may be the Microsoft Store's stand-in,
rem which fails quietly when given arguments.
set CHECK=-c "import sys; sys.exit(sys.version_info < (3, 11))"

set PYTHONW=pyw -3
call py -3 %CHECK% >nul 2>&1
if "%errorlevel%"=="0" goto found

set PYTHONW=pythonw
call python %CHECK% >nul 2>&1
if "%errorlevel%"=="0" goto found

rem Installed, but not on the PATH.
set PYTHONW=
for /d %%D in ("%USERPROFILE%\*conda3" "%ProgramFiles%\Python3*" "%LOCALAPPDATA%\Python\pythoncore-3*" "%LOCALAPPDATA%\Programs\Python\Python3*") do (
    "%%~D\python.exe" %CHECK% >nul 2>&1 && set PYTHONW="%%~D\pythonw.exe"
)
if defined PYTHONW goto found

chcp 65001 >nul
type "%~dp0assets\launchers\python-needed.txt"
goto failed

:found
start "" %PYTHONW% "%~dp0main.py" %*
exit /b 0

:zipped
echo Extraia a pasta primeiro: clique no arquivo ZIP com o lado direito do mouse e escolha "Extrair Tudo".
echo.
echo Extract the folder first: right-click the ZIP file and choose "Extract All".

:failed
echo.
pause
exit /b 1
