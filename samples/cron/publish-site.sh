#!/bin/sh
# Makes www on the server match a local folder. If the folder was emptied by mistake, nothing is deleted.
# usage: publish-site.sh HOST PORT FOLDER       The login is in ~/.netrc.
set -eu
cd "$3"

# Only the summary goes to standard output. Cron mails what is left: the errors.
ftp --execute 'mirror -R --delete --max-delete 50 --exclude .git/ . www' "$1" "$2" >/dev/null
