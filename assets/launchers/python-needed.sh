#!/bin/sh
# Says that Python is missing or too old: on the terminal, or else in whatever dialog the desktop has.
file=$(dirname "$0")/python-needed.txt
text=$(cat "$file")
printf '%s\n' "$text" >&2

has() { command -v "$1" >/dev/null; }

if [ -t 2 ] || [ "${QT_QPA_PLATFORM-}" = offscreen ]; then
    exit 1
elif has osascript; then
    osascript -e 'on run argv' -e 'display alert "Enxame" message (item 1 of argv)' -e 'end run' "$text"
elif [ -z "${DISPLAY-}${WAYLAND_DISPLAY-}" ]; then
    exit 1
elif has zenity; then
    zenity --error --no-markup --width=480 --title Enxame --text "$text"
elif has kdialog; then
    kdialog --title Enxame --error "$text"
elif has xdg-open; then
    xdg-open "$file"
else
    xmessage -center -file "$file"
fi >/dev/null 2>&1 &
exit 1
