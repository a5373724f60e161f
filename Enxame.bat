@echo off
rem Windows: double-click this file. It starts pythonw and ends, so no console stays open.
rem With a command, as in "enxame list", it runs in the console instead.
rem Keep it ASCII: cmd reads it in the console's code page.
setlocal DisableDelayedExpansion
if not exist "%~dp0main.py" goto zipped

rem First a Python that Qt has wheels for. Failing that, any recent one: Qt may have caught up with it.
set CHECK=-c "import sys; sys.exit(not ((3, 11) <= sys.version_info < (3, 16) and sys.maxsize > 2**32))"
call :search
if defined PYTHON goto found
set CHECK=-c "import sys; sys.exit(sys.version_info < (3, 11))"
call :search
if defined PYTHON goto found

chcp 65001 >nul
type "%~dp0assets\launchers\python-needed.txt"
goto failed

:found
if "%~1"=="" goto window
if "%~1"=="gui" goto window
if not "%~x1"=="" if exist "%~1" goto window
%PYTHON% "%~dp0main.py" %*
exit /b %errorlevel%

:window
start "" %PYTHONW% "%~dp0main.py" %*
exit /b 0

:search
set PYTHON=
for %%V in (3 3.15 3.14 3.13 3.12 3.11) do call :try py pyw -%%V
call :try python pythonw
if defined PYTHON exit /b
rem Installed, but not on the PATH. The last that suits is taken.
for /d %%D in ("%USERPROFILE%\*conda3" "%ProgramFiles%\Python3*" "%LOCALAPPDATA%\Python\pythoncore-3*" "%LOCALAPPDATA%\Programs\Python\Python3*") do (
    "%%~D\python.exe" %CHECK% >nul 2>&1 && set PYTHON="%%~D\python.exe" && set PYTHONW="%%~D\pythonw.exe"
)
exit /b

:try
rem Each Python is run, not merely looked for: "python" may be the Microsoft Store's stand-in,
rem which fails quietly when given arguments.
if defined PYTHON exit /b
call %1 %3 %CHECK% >nul 2>&1
if not "%errorlevel%"=="0" exit /b
set PYTHON=%1 %3
set PYTHONW=%2 %3
exit /b

:zipped
echo Extraia a pasta primeiro: clique no arquivo ZIP com o lado direito do mouse e escolha "Extrair Tudo".
echo.
echo Extract the folder first: right-click the ZIP file and choose "Extract All".

:failed
echo.
pause
exit /b 1
