#!/bin/sh
# macOS: double-click this file.
exec /bin/sh "$(dirname "$0")/Enxame.sh" "$@"
