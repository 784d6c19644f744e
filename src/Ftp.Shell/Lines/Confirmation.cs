using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Lines;

/// <summary>The questions of one mget, mput or mdelete.</summary>
/// <param name="dialogue">Who is asked.</param>
/// <param name="settings">Says whether to ask at all.</param>
/// <param name="printer">For the help.</param>
/// <param name="verb">Starts each question.</param>
/// <param name="isDeletion">With no answer, a transfer goes ahead and a deletion does not.</param>
internal sealed class Confirmation(
    Dialogue dialogue, ShellSettings settings, Printer printer, string verb, bool isDeletion = false)
{
    private bool takesAll;

    public bool HasQuit { get; private set; }

    /// <summary>A deletion was left undone for want of an answer.</summary>
    public bool WentUnanswered { get; private set; }

    /// <summary>Whether there will be questions.</summary>
    public bool IsAsking => settings.Prompting && !takesAll;

    public bool Allows(string name, CancellationToken cancel)
    {
        while (IsAsking && !HasQuit)
        {
            if (dialogue.TakeFirstQuestion())
                Explain();
            switch (dialogue.Choose($"{verb} {name} [anpqy?]? ", cancel))
            {
                case null:
                    if (isDeletion)
                        printer.Warn($"{name} was not deleted: nobody answered; say \"prompt off\" first, or use -i");
                    WentUnanswered = isDeletion;
                    return !isDeletion;
                case '?':
                    Explain();
                    break;
                case 'a':
                    takesAll = true;
                    break;
                case 'p':
                    settings.Prompting = false;
                    printer.Line("Interactive mode off.");
                    break;
                case 'q':
                    HasQuit = true;
                    break;
                case var letter:
                    return letter == 'y';
            }
        }
        return !HasQuit;
    }

    private void Explain()
    {
        printer.Line("  y  yes            n  no            q  no, and stop here");
        printer.Line("  a  yes to all     p  yes to all, and turn prompting off");
    }
}
