#!/bin/sh
# Linux: double-click this file, or right-click it and choose "Run as a Program".
here=$(dirname "$(readlink -f "$0" 2>/dev/null || printf '%s' "$0")")

# First a Python that Qt has wheels for. Failing that, any recent one: Qt may have caught up with it.
for too_new in '(3, 16)' '(4,)'; do
    # The folders are where macOS installers put Python without always adding it to the PATH.
    for name in python3 python python3.15 python3.14 python3.13 python3.12 python3.11 \
        /opt/homebrew/bin/python3 /usr/local/bin/python3 \
        /Library/Frameworks/Python.framework/Versions/3.*/bin/python3; do
        python=$(command -v "$name") || continue
        # Apple's is too old, or a stub that offers to install the developer tools.
        [ "$python" = /usr/bin/python3 ] && [ "$(uname)" = Darwin ] && continue
        if "$python" -c "import sys; sys.exit(not (3, 11) <= sys.version_info < $too_new)" 2>/dev/null; then
            exec "$python" "$here/main.py" "$@"
        fi
    done
done
exec /bin/sh "$here/assets/launchers/python-needed.sh"
