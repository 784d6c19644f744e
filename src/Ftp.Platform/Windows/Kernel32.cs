using System.Runtime.InteropServices;

namespace Ftp.Platform.Windows;

/// <summary>The calls into Windows, under their own names. Those that return a BOOL return 0 for a failure.</summary>
internal static unsafe partial class Kernel32
{
    private const string Library = "kernel32.dll";
    private const uint ReadAndWrite = 0xC0000000, SharedWithAll = 3, OpenExisting = 3;

    /// <summary>0, 1 and 2 are the standard streams, as descriptors are elsewhere.</summary>
    public static nint StandardHandle(int number) => GetStdHandle(-10 - number);

    /// <summary>CONIN$ or CONOUT$, wherever the standard streams lead. It is -1 if there is no console.</summary>
    public static nint OpenConsole(string name) =>
        CreateFileW(name, ReadAndWrite, SharedWithAll, 0, OpenExisting, 0, 0);

    /// <summary>With the HResult that System.IO would give it.</summary>
    public static IOException Failure(int error) =>
        new(Marshal.GetPInvokeErrorMessage(error), unchecked((int)0x80070000) | error);

    /// <summary>The name that the disk has for the last step of a path; null if nothing is there.</summary>
    public static string? StoredName(string path)
    {
        const int NameOffset = 44, FindDataBytes = 592;
        var found = stackalloc byte[FindDataBytes];
        if (FindFirstFileW(path, found) is not -1 and var search && FindClose(search) != 0)
            return new string((char*)(found + NameOffset));
        return null;
    }

    [LibraryImport(Library, SetLastError = true)]
    public static partial int ReadFile(nint file, Span<byte> buffer, int size, out int count, nint overlapped);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int WriteFile(nint file, ReadOnlySpan<byte> bytes, int size, out int count, nint overlapped);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf16)]
    public static partial int WriteConsoleW(nint screen, ReadOnlySpan<char> text, int length, out int count, nint none);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint OpenProcess(int access, int isInherited, int id);

    [LibraryImport(Library)] public static partial int CloseHandle(nint handle);
    [LibraryImport(Library)] public static partial int WaitForSingleObject(nint handle, int milliseconds);
    [LibraryImport(Library)] public static partial int GetConsoleMode(nint handle, out int mode);
    [LibraryImport(Library)] public static partial int SetConsoleMode(nint handle, int mode);
    [LibraryImport(Library)] public static partial int GetConsoleScreenBufferInfo(nint screen, out ScreenInfo info);
    [LibraryImport(Library)] public static partial int SetConsoleCursorPosition(nint screen, Coord place);
    [LibraryImport(Library)] public static partial int SetConsoleTextAttribute(nint screen, ushort colours);

    [LibraryImport(Library)]
    public static partial int ReadConsoleInputW(nint keyboard, out InputRecord record, int most, out int count);

    [LibraryImport(Library)]
    public static partial int FillConsoleOutputCharacterW(nint screen, ushort c, int length, Coord at, out int count);

    [LibraryImport(Library)] private static partial nint GetStdHandle(int number);
    [LibraryImport(Library)] private static partial int FindClose(nint search);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint FindFirstFileW(string path, byte* found);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint CreateFileW(
        string name, uint access, uint sharing, nint security, uint creation, uint flags, nint template);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Coord(short X, short Y);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct ScreenInfo(
        Coord Size, Coord Cursor, ushort Colours, Coord WindowStart, Coord WindowEnd, Coord LargestWindow);

    /// <summary>An INPUT_RECORD, read as the kind that tells of a key.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct InputRecord(
        ushort Kind, int IsDown, ushort Repeats, ushort Key, ushort ScanCode, ushort Character, uint Modifiers);
}
