<?xml version="1.0"?>
<doc>
    <assembly>
        <name>Ftp.Platform</name>
    </assembly>
    <members>
        <member name="T:Ftp.Platform.Descriptors.Descriptor">
            <summary>System calls on a bare file descriptor. Each goes on after a signal.</summary>
        </member>
        <member name="M:Ftp.Platform.Descriptors.Descriptor.Wait(System.Int32,System.Int16,System.Int32)">
            <summary>Whether the descriptor became ready in time; -1 waits for ever. A signal ends the wait early.</summary>
        </member>
        <member name="M:Ftp.Platform.Descriptors.Descriptor.Wait(System.Int32,System.Int16,System.Threading.CancellationToken)">
            <summary>Blocks until the descriptor is ready; cancelling wakes the wait through a pipe.</summary>
        </member>
        <member name="T:Ftp.Platform.Descriptors.DescriptorStream">
            <summary>
            Unbuffered read and write on a descriptor. FileStream would keep an offset of its own, which garbles a file that a
            child writes to as well. The async forms block their thread, but can be cancelled.
            </summary>
        </member>
        <member name="M:Ftp.Platform.Descriptors.DescriptorStream.#ctor(System.Int32,System.Boolean)">
            <summary>
            Unbuffered read and write on a descriptor. FileStream would keep an offset of its own, which garbles a file that a
            child writes to as well. The async forms block their thread, but can be cancelled.
            </summary>
        </member>
        <member name="T:Ftp.Platform.Descriptors.StandardStreams">
            <summary>Standard input, output and error as plain bytes.</summary>
        </member>
        <member name="T:Ftp.Platform.Errno">
            <summary>Linux error numbers, and the exception that carries one in its HResult as System.IO's do.</summary>
        </member>
        <member name="M:Ftp.Platform.Errno.Describe(System.Exception)">
            <summary>The cause of a local failure as strerror words it, without the path that System.IO adds.</summary>
        </member>
        <member name="T:Ftp.Platform.Files.NativeFiles">
            <summary>What System.IO cannot tell about a file or do to it. Elsewhere than Linux each has a harmless answer.</summary>
        </member>
        <member name="M:Ftp.Platform.Files.NativeFiles.IsSpecial(System.String)">
            <summary>Whether the path is a device, a FIFO or a socket, or leads to one.</summary>
        </member>
        <member name="M:Ftp.Platform.Files.NativeFiles.MayWrite(System.String)">
            <summary>False only if it is known that this user may not write there.</summary>
        </member>
        <member name="M:Ftp.Platform.Files.NativeFiles.CopyOwner(System.String,System.String)">
            <summary>Gives one file the owner and group of another, as far as this user may.</summary>
        </member>
        <member name="M:Ftp.Platform.Files.NativeFiles.FlushFolder(System.String)">
            <summary>Makes the names in a folder last through a power cut.</summary>
        </member>
        <member name="M:Ftp.Platform.Files.NativeFiles.SetAttribute(System.String,System.String,System.String)">
            <summary>Sets an extended attribute, or removes it for null. Not every file system keeps them.</summary>
        </member>
        <member name="T:Ftp.Platform.Processes.ChildPipe">
            <summary>Which of a child's streams is a pipe to us. It inherits the others.</summary>
        </member>
        <member name="T:Ftp.Platform.Processes.ChildProcess">
            <summary>A running program.</summary>
        </member>
        <member name="P:Ftp.Platform.Processes.ChildProcess.Pipe">
            <summary>Our end of the pipe that was asked for.</summary>
        </member>
        <member name="M:Ftp.Platform.Processes.ChildProcess.Start(System.Collections.Generic.IReadOnlyList{System.String},Ftp.Platform.Processes.ChildPipe)">
            <summary>Starts a program, found through PATH. The arguments reach it as they are.</summary>
        </member>
        <member name="M:Ftp.Platform.Processes.ChildProcess.StartShell(System.String,Ftp.Platform.Processes.ChildPipe,System.String[])">
            <summary>Runs shell text. Further arguments arrive as "$@" and are never read as shell text.</summary>
        </member>
        <member name="M:Ftp.Platform.Processes.ChildProcess.Wait">
            <summary>Closes the pipe and waits. Returns the exit status, or 128 plus the signal that ended it.</summary>
        </member>
        <member name="M:Ftp.Platform.Processes.ChildProcess.Terminate">
            <summary>Asks the program to end. It must still be waited for.</summary>
        </member>
        <member name="T:Ftp.Platform.Processes.PortableProcess">
            <summary>A child started by the base library, where posix_spawn is not to hand.</summary>
        </member>
        <member name="T:Ftp.Platform.Processes.SpawnedProcess">
            <summary>A child started by posix_spawn, with SIGPIPE as programs expect it: the runtime ignores it.</summary>
        </member>
        <member name="M:Ftp.Platform.Processes.SpawnedProcess.Spawn(System.Collections.Generic.IReadOnlyList{System.String},System.ReadOnlySpan{System.ValueTuple{System.Int32,System.Int32}})">
            <summary>Starts a program with descriptors of ours in the given places, and returns its process id.</summary>
        </member>
        <member name="T:Ftp.Platform.SequentialStream">
            <summary>A stream with no position. A subclass overrides the span or memory forms of what it can do.</summary>
        </member>
        <member name="T:Ftp.Platform.Sockets.KernelCopy">
            <summary>
            Moves bytes between a socket and a file inside the kernel, with splice and sendfile. Each step waits a tenth of a
            second at most, so that its caller can report, time out and cancel. A failure of the socket is a SocketException,
            and one of the file an IOException.
            </summary>
        </member>
        <member name="F:Ftp.Platform.Sockets.KernelCopy.NotReady">
            <summary>The result of a step that found the socket not ready.</summary>
        </member>
        <member name="F:Ftp.Platform.Sockets.KernelCopy.Unsupported">
            <summary>The result of a first step on a file that cannot be sent this way.</summary>
        </member>
        <member name="M:Ftp.Platform.Sockets.KernelCopy.Receive(System.Int64)">
            <summary>Writes what has arrived at the offset. Returns its length, 0 at the end, or NotReady.</summary>
        </member>
        <member name="M:Ftp.Platform.Sockets.KernelCopy.Send(System.Int64)">
            <summary>Sends from the offset. Returns the length sent, 0 at the end, NotReady or Unsupported.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.OpenSsl">
            <summary>The calls into the system's OpenSSL 3, under their own names.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSsl.TakeError">
            <summary>The oldest reason in this thread's error queue, which is the root cause. Empties the queue.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.OpenSslClient">
            <summary>
            TLS through libssl. vsftpd and ProFTPD refuse a data connection that does not resume the session of its control
            connection, and SslStream cannot be told which session to resume.
            </summary>
        </member>
        <member name="T:Ftp.Platform.Tls.OpenSslContext">
            <summary>An SSL_CTX: the settings that connections share. TLS 1.2 is the oldest version.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslContext.Trust(System.String,System.String)">
            <summary>Trusts the given authorities, or the system's if both are null.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslContext.Identify(System.String,System.String)">
            <summary>Shows this certificate to peers. Without a key file, the key is in the certificate's file.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslContext.LimitCiphers(System.String)">
            <summary>
            Takes an OpenSSL cipher list, in which names that start with TLS_ are suites of TLS 1.3. A list with only
            those rules out TLS 1.2. One with none leaves TLS 1.3 as it is, as OpenSSL does.
            </summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslContext.Require(System.Int32,System.String)">
            <summary>Throws with OpenSSL's reason unless a call returned 1.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.TlsStep">
            <summary>How a step of the engine ended.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.OpenSslEngine">
            <summary>
            One SSL object between two buffers: it turns records into text and back, and never touches a socket. So TLS runs
            over any stream without blocking a thread, and many records cross the kernel in one call. Not thread-safe.
            </summary>
        </member>
        <member name="P:Ftp.Platform.Tls.OpenSslEngine.Handle">
            <summary>The SSL object, to be set up as a client or a server before the handshake.</summary>
        </member>
        <member name="P:Ftp.Platform.Tls.OpenSslEngine.SessionIssued">
            <summary>Is told of each session that the peer issues. The session is only lent.</summary>
        </member>
        <member name="P:Ftp.Platform.Tls.OpenSslEngine.Input">
            <summary>Received bytes that are still to be decrypted.</summary>
        </member>
        <member name="P:Ftp.Platform.Tls.OpenSslEngine.Error">
            <summary>The reason for the last Failed.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslEngine.TakeOutput">
            <summary>The bytes to send, which stay valid until the next call.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslEngine.Decrypt(System.Span{System.Byte},System.Int32@)">
            <summary>Decrypts as many records as fit. The step says why it stopped.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.OpenSslStream">
            <summary>Carries an engine's records over a stream.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.OpenSslStream.HandshakeAsync(Ftp.Platform.Tls.OpenSslEngine,System.IO.Stream,System.Threading.CancellationToken)">
            <summary>Shakes hands as the engine was set up to. From here on the stream owns both, also on failure.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.PortableTlsClient">
            <summary>TLS through SslStream, where OpenSSL 3 is missing. It resumes sessions only as the system sees fit.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.TlsClientSettings">
            <summary>Files are in PEM. With neither CaFile nor CaPath, the system's store is used.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.TlsClientSettings.#ctor(System.String,System.String,System.String,System.String,System.String)">
            <summary>Files are in PEM. With neither CaFile nor CaPath, the system's store is used.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.TlsClient">
            <summary>
            The TLS side of one control connection and its data connections, each of which resumes the newest session. A
            handshake succeeds whatever the certificate: the caller judges <see cref="P:Ftp.Platform.Tls.TlsStream.Facts"/> before it writes.
            A refused handshake or a bad setting is an AuthenticationException.
            </summary>
        </member>
        <member name="T:Ftp.Platform.Tls.CertificateFault">
            <summary>Why a peer's certificate did not verify.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.TlsFacts">
            <summary>What a handshake agreed on. The certificate is in DER, and null if the peer showed none.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.TlsFacts.#ctor(System.String,System.String,System.Boolean,System.Byte[],Ftp.Platform.Tls.CertificateFault,System.String)">
            <summary>What a handshake agreed on. The certificate is in DER, and null if the peer showed none.</summary>
        </member>
        <member name="T:Ftp.Platform.Tls.TlsStream">
            <summary>An encrypted connection, which owns the stream under it. One read and one write may run at once.</summary>
        </member>
        <member name="P:Ftp.Platform.Tls.TlsStream.EndedCleanly">
            <summary>Whether the end that a read returned was announced by the peer, and so is no cut.</summary>
        </member>
        <member name="M:Ftp.Platform.Tls.TlsStream.ShutdownAsync(System.Threading.CancellationToken)">
            <summary>Tells the peer that nothing more will be written.</summary>
        </member>
    </members>
</doc>
