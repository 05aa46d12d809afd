@echo off
rem Runs Sluice from an unpacked archive. It needs Java 17 or later.
setlocal
set "SLUICE_JAVA=java"
if defined JAVA_HOME set "SLUICE_JAVA=%JAVA_HOME%\bin\java"
"%SLUICE_JAVA%" "@%~dp0..\lib\jvm.options" %JAVA_OPTS% -jar "%~dp0..\lib\sluice.jar" %*
exit /b %ERRORLEVEL%
