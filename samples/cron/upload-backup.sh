#!/bin/sh
# Uploads a file into a folder named for the day. Nobody on the server ever sees half of it.
# usage: upload-backup.sh HOST PORT FILE        The login is in ~/.netrc.
set -eu
day=$(date +%F)
cd "$(dirname "$3")"

# The name stays one word in ftp's own syntax, once its blanks, quotes and backslashes are escaped.
name=$(basename "$3" | sed 's/[[:blank:]"\\]/\\&/g')

ftp -g --batch - "$1" "$2" <<END
set verify on
mkdir -p backups/$day
put --atomic ./$name backups/$day/
END
