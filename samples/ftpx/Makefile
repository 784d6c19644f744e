# Keeps a small web site in step with its server. Run it in the site's folder:
#
#     make HOST=www.example.org LOGIN=ann REMOTE=htdocs publish
#
# The password comes from FTP_PASSWORD or ~/.netrc, or is asked for.

FTPX ?= ftpx
REMOTE ?= .

SERVER = '-H$(or $(HOST),$(error name the server with HOST=))' $(if $(LOGIN),'-U$(LOGIN)') '-R$(REMOTE)'

# The quotes leave the patterns to ftpx, which also finds the files that only the server has.
FILES = -a '*.html' '*.css' -b 'images/*'

.PHONY: status publish fetch sync

# Shows which way each file would go, and moves none.
status:
	$(FTPX) $(SERVER) -V -0 $(FILES)

# With -t, an upload is not fetched back from a server that cannot keep its date.
publish:
	$(FTPX) $(SERVER) -pt $(FILES)

fetch:
	$(FTPX) $(SERVER) -g $(FILES)

sync:
	$(FTPX) $(SERVER) -2t $(FILES)
