"""ftplib_round_trip.py PORT MODE [CA-FILE]: uploads "up", downloads "down" and prints the names that MLSD gives."""
import ftplib
import ssl
import sys


class Resuming(ftplib.FTP_TLS):
    """FTP_TLS itself starts a new session for each data connection."""

    def ntransfercmd(self, cmd, rest=None):
        plain, size = ftplib.FTP.ntransfercmd(self, cmd, rest)
        return self.context.wrap_socket(plain, server_hostname=self.host, session=self.sock.session), size


port, mode, *authority = sys.argv[1:]
secure = ftplib.FTP_TLS if mode == "stock" else Resuming
with secure(context=ssl.create_default_context(cafile=authority[0])) if authority else ftplib.FTP() as ftp:
    ftp.connect("127.0.0.1", int(port))
    ftp.login()
    ftp.set_pasv(mode != "active")
    if authority:
        ftp.prot_p()
    with open("up", "rb") as up, open("down", "wb") as down:
        ftp.storbinary("STOR up", up)
        ftp.retrbinary("RETR down", down.write)
    print(*(name for name, _ in ftp.mlsd()))
