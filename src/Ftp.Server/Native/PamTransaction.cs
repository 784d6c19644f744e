using System.Runtime.InteropServices;
using System.Security.Authentication;

namespace Ftp.Server.Native;

/// <summary>
/// One user's passage through PAM, from the password to the logout. A step that is refused throws an
/// AuthenticationException. AFS ties its tokens to the calling thread, so files must be opened on that thread too.
/// </summary>
internal sealed unsafe partial class PamTransaction : IDisposable
{
    private const string Pam = "libpam.so.0";
    private const int UserItem = 2, TerminalItem = 3, RemoteHostItem = 4;
    private const int NoEmptyPassword = 1, EstablishCredentials = 2, DeleteCredentials = 4;
    private const int HiddenPrompt = 1, VisiblePrompt = 2, ConversationFailed = 19;

    private readonly Action<string> onMessage;
    private GCHandle self;
    private nint handle;
    private byte[]? password;
    private int lastResult;
    private bool hasCredentials, hasSession;

    /// <summary>
    /// Starts a transaction. The stacks are read from the folder, or from the system's if it is null.
    /// </summary>
    public PamTransaction(string service, string user, string remoteHost, string? folder, Action<string> onMessage)
    {
        if (!NativeLibrary.TryLoad(Pam, out _))
            throw new AuthenticationException($"{Pam} is not installed");
        this.onMessage = onMessage;
        self = GCHandle.Alloc(this);
        var conversation = new Conversation { Converse = &Converse, Owner = GCHandle.ToIntPtr(self) };
        Require("pam_start", folder is null
            ? pam_start(service, user, &conversation, out handle)
            : pam_start_confdir(service, user, &conversation, folder, out handle));
        Require("pam_set_item", pam_set_item(handle, RemoteHostItem, remoteHost));
        Require("pam_set_item", pam_set_item(handle, TerminalItem, "ftp"));
    }

    /// <summary>The account to use. A module may have put a template account in place of the name given.</summary>
    public string User => pam_get_item(handle, UserItem, out var name) == 0 ? Marshal.PtrToStringUTF8(name) ?? "" : "";

    public void Authenticate(byte[] secret)
    {
        password = secret;
        var result = pam_authenticate(handle, NoEmptyPassword);
        password = null;
        Require("pam_authenticate", result);
    }

    public void CheckAccount() => Require("pam_acct_mgmt", pam_acct_mgmt(handle, NoEmptyPassword));

    /// <summary>Gets the user's credentials, such as tickets and tokens, and opens the session.</summary>
    public void OpenSession()
    {
        Require("pam_setcred", pam_setcred(handle, EstablishCredentials));
        hasCredentials = true;
        Require("pam_open_session", pam_open_session(handle, 0));
        hasSession = true;
    }

    /// <summary>Undoes as much of OpenSession as was done.</summary>
    public void Dispose()
    {
        if (handle == 0)
            return;
        if (hasSession)
            _ = pam_close_session(handle, 0);
        if (hasCredentials)
            _ = pam_setcred(handle, DeleteCredentials);
        _ = pam_end(handle, lastResult);
        handle = 0;
        self.Free();
    }

    private void Require(string call, int result)
    {
        lastResult = result;
        if (result != 0)
            throw new AuthenticationException($"{call}: {Marshal.PtrToStringUTF8(pam_strerror(handle, result))}");
    }

    // FTP has one password and no way to ask for more. Each module of a stack that asks for one gets that.
    [UnmanagedCallersOnly]
    private static int Converse(int count, Message** messages, Response** responses, nint owner)
    {
        var transaction = (PamTransaction)GCHandle.FromIntPtr(owner).Target!;
        for (var i = 0; i < count; i++)
        {
            var style = messages[i]->Style;
            var canAnswer = transaction.password is not null && responses != null;
            if (style == VisiblePrompt || (style == HiddenPrompt && !canAnswer))
                return ConversationFailed;
            if (style != HiddenPrompt)
                transaction.onMessage(Marshal.PtrToStringUTF8(messages[i]->Text) ?? "");
        }
        if (responses == null)
            return 0;
        // PAM frees the answers.
        *responses = (Response*)NativeMemory.AllocZeroed((nuint)count, (nuint)sizeof(Response));
        for (var i = 0; i < count; i++)
        {
            if (messages[i]->Style != HiddenPrompt || transaction.password is not { } secret)
                continue;
            var text = NativeMemory.AllocZeroed((nuint)secret.Length + 1);
            secret.CopyTo(new Span<byte>(text, secret.Length));
            (*responses)[i] = new Response((nint)text, 0);
        }
        return 0;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Conversation
    {
        public delegate* unmanaged<int, Message**, Response**, nint, int> Converse;
        public nint Owner;
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Message(int Style, nint Text);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Response(nint Text, int Unused);

    [LibraryImport(Pam, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int pam_start(string service, string user, Conversation* conversation, out nint handle);

    [LibraryImport(Pam, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int pam_start_confdir(
        string service, string user, Conversation* conversation, string folder, out nint handle);

    [LibraryImport(Pam, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int pam_set_item(nint handle, int item, string value);

    [LibraryImport(Pam)] private static partial int pam_get_item(nint handle, int item, out nint value);
    [LibraryImport(Pam)] private static partial int pam_authenticate(nint handle, int flags);
    [LibraryImport(Pam)] private static partial int pam_acct_mgmt(nint handle, int flags);
    [LibraryImport(Pam)] private static partial int pam_setcred(nint handle, int flags);
    [LibraryImport(Pam)] private static partial int pam_open_session(nint handle, int flags);
    [LibraryImport(Pam)] private static partial int pam_close_session(nint handle, int flags);
    [LibraryImport(Pam)] private static partial int pam_end(nint handle, int lastResult);
    [LibraryImport(Pam)] private static partial nint pam_strerror(nint handle, int result);
}
