"""tls_sessions.py PORT CA-FILE VERSION borrow|upload: chooses the TLS session that a data connection resumes."""
import contextlib
import ftplib
import select
import socket
import ssl
import sys

context = ssl.create_default_context(cafile=sys.argv[2])
context.maximum_version = ssl.TLSVersion[sys.argv[3]]


def log_in():
    ftp = ftplib.FTP_TLS(context=context)
    ftp.connect("127.0.0.1", int(sys.argv[1]))
    ftp.login()
    ftp.prot_p()
    return ftp


def download(ftp, session):
    plain = socket.create_connection(ftp.makepasv())
    ftp.sendcmd("RETR f")
    with contextlib.suppress(OSError), context.wrap_socket(plain, server_hostname=ftp.host, session=session) as data:
        while data.recv(4096):
            pass
    return ftp.getmultiline()[:3]


def borrow():
    own, other = log_in(), log_in()
    for name, owner in ("own", own), ("other", other), ("own", own):
        print(name, download(own, owner.sock.session))


def upload():
    ftp = log_in()
    plain = socket.create_connection(ftp.makepasv())
    session = ftp.sock.session
    ftp.sendcmd("STOR new")
    data = context.wrap_socket(plain, server_hostname=ftp.host, session=session)
    data.sendall(b"text")
    while " 4 bytes" not in ftp.sendcmd("STAT"):
        pass
    print("something unread" if select.select([data], [], [], 0)[0] else "nothing unread")
    data.unwrap().close()
    print(ftp.getmultiline()[:3], "old ticket" if ftp.sock.session.id == session.id else "new ticket")


{"borrow": borrow, "upload": upload}[sys.argv[4]]()
