#!/bin/sh
# Fetches each finished order, hands it to a program, and archives it on the server only if that succeeded.
# usage: import-orders.sh HOST PORT PROGRAM     The login is in ~/.netrc.
set -eu
export IMPORTER="$3"

ftp --report orders.jsonl --batch - "$1" "$2" <<'END'
collect outbox/*.csv --min-age 2m --move-to archive --run "\"$IMPORTER\""
END
