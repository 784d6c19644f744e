#!/bin/sh
# Keeps a local copy of a file up to date, and tells the kinds of failure apart.
# usage: fetch-prices.sh HOST PORT USER PASSWORD-FILE

ftp -q 30 --password-file "$4" --execute 'newer prices.csv' "$3@$1" "$2"
status=$?
case $status in
    0) ;;
    3) echo "$1 is out of reach; the next run will catch up" ;;
    4) echo "the password in $4 is missing or out of date" ;;
    *) echo "prices.csv was not updated, and the old copy is intact" ;;
esac
exit $status
