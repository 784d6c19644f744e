"""odd_server.py SFTP_SERVER FOLDER LOG HABIT ...: stands in for ssh, and tampers with a real server's packets."""
import os
import select
import struct
import subprocess
import sys

OPEN, READ, WRITE, SETSTAT, READDIR, VERSION, STATUS, DATA, NAME = 3, 5, 6, 9, 12, 2, 101, 103, 104
program, folder, log, habit = sys.argv[1:5]
server = subprocess.Popen([program], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
is_first_run = not os.path.exists(log)
with open(log, "a") as runs:
    print(os.getpid(), file=runs)


def receive(descriptor):
    def exactly(count):
        data = b""
        while len(data) < count:
            data += os.read(descriptor, count - len(data)) or sys.exit()
        return data
    return exactly(int.from_bytes(exactly(4), "big"))


def string(data):
    return struct.pack(">I", len(data)) + data


def send(stream, packet):
    stream.write(string(packet))
    stream.flush()


def ask(request):
    send(server.stdin, request)
    return receive(server.stdout.fileno())


def answer(request, number):
    """The reply to a request, which is the number-th of its kind."""
    kind, tag = request[0], request[1:5]

    def status(code):
        return bytes([STATUS]) + tag + struct.pack(">I", code) + string(b"") * 2

    if kind == READ and habit == "short-reads":
        return ask(request[:-4] + struct.pack(">I", min(7001, int.from_bytes(request[-4:], "big"))))
    if kind == READ and habit == "long-reads":
        return bytes([DATA]) + tag + string(bytes(300_000))
    if kind == READ and habit == "empty-reads":
        return bytes([DATA]) + tag + string(b"")
    if kind == READ and habit == "early-end" and number > 1:
        return status(1)
    if kind == READ and habit == "wrong-id":
        return bytes([DATA]) + b"\xff" * 4 + string(b"x")
    if kind == READ and habit == "wrong-type":
        return status(0)
    if kind in (READ, WRITE) and habit == "dies-once" and is_first_run and number == 6:
        sys.exit("Connection reset by peer")
    if kind == OPEN and habit == "silent":
        while True:
            receive(0)
    if kind == WRITE and habit.startswith("drops-a-write") and number == 2:
        return status(4)
    if kind == SETSTAT and habit == "drops-a-write-for-good":
        return status(3)
    if kind == READDIR and habit == "endless-listing":
        return bytes([NAME]) + tag + struct.pack(">I", 1) + string(b"f") + string(bytes(1_000_000)) + bytes(4)
    reply = ask(request)
    if reply[0] == VERSION and habit == "no-extensions":
        return reply[:5]
    return reply.replace(b"AAAAAAA", b"../evil") if reply[0] == NAME and habit == "climbing-name" else reply


counts, held = {}, []
while True:
    request = receive(0)
    counts[request[0]] = counts.get(request[0], 0) + 1
    held.append(answer(request, counts[request[0]]))
    if habit != "reverses" or not select.select([0], [], [], 0.005)[0]:
        while held:
            send(sys.stdout.buffer, held.pop())
