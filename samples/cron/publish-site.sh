#!/bin/sh
# Makes www on the server match a local folder. If more than 50 entries would go, nothing is deleted.
# usage: publish-site.sh HOST PORT FOLDER       The login is in ~/.netrc.
set -eu
cd "$3"

# A folder that was emptied by mistake must not empty the site.
[ -f index.html ] || { echo "$3 has no index.html; nothing was published" >&2; exit 1; }

# Only the summary goes to standard output. Cron mails what is left: the errors.
ftp --execute 'mirror -R --delete --max-delete 50 --exclude .git/ . www' "$1" "$2" >/dev/null
