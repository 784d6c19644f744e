using Ftp.Terminal.Keys;

namespace Ftp.Terminal;

/// <summary>Which function each key, or each run of keys, calls. Text that is not bound inserts itself.</summary>
internal sealed class KeyBindings
{
    private readonly Dictionary<string, EditFunction> functions;

    private KeyBindings(Dictionary<string, EditFunction> functions) => this.functions = functions;

    /// <summary>The Emacs keys, changed by those bind lines of an .editrc that apply to the program.</summary>
    public static KeyBindings FromEditrc(string text, string program)
    {
        var functions = Defaults();
        foreach (var bind in Editrc.Parse(text, program))
        {
            if (bind.Keys is null)
                functions = Defaults();
            else if (bind.Function is { } function)
                functions[bind.Keys] = function;
            else
                functions.Remove(bind.Keys);
        }
        return new(functions);
    }

    public EditFunction? Find(string keys) => functions.TryGetValue(keys, out var function) ? function : null;

    /// <summary>Whether more keys could make these a binding.</summary>
    public bool IsPrefix(string keys) =>
        functions.Keys.Any(bound => bound.Length > keys.Length && bound.StartsWith(keys, StringComparison.Ordinal));

    private static Dictionary<string, EditFunction> Defaults() => new()
    {
        [Key.Enter] = EditFunction.Accept,
        ["\r"] = EditFunction.Accept,
        ["\t"] = EditFunction.Complete,
        ["\e?"] = EditFunction.ListChoices,
        [Key.ControlC] = EditFunction.Abandon,
        [Key.Control('L')] = EditFunction.ClearScreen,
        [Key.Control('Z')] = EditFunction.Suspend,

        [Key.Left] = EditFunction.Left,
        [Key.Control('B')] = EditFunction.Left,
        [Key.Right] = EditFunction.Right,
        [Key.Control('F')] = EditFunction.Right,
        [Key.ControlLeft] = EditFunction.WordLeft,
        [Key.AltLeft] = EditFunction.WordLeft,
        ["\eb"] = EditFunction.WordLeft,
        [Key.ControlRight] = EditFunction.WordRight,
        [Key.AltRight] = EditFunction.WordRight,
        ["\ef"] = EditFunction.WordRight,
        [Key.Home] = EditFunction.LineStart,
        [Key.Control('A')] = EditFunction.LineStart,
        [Key.End] = EditFunction.LineEnd,
        [Key.Control('E')] = EditFunction.LineEnd,

        [Key.Backspace] = EditFunction.DeleteLeft,
        [Key.Control('H')] = EditFunction.DeleteLeft,
        [Key.Delete] = EditFunction.DeleteRight,
        [Key.ControlD] = EditFunction.DeleteRightOrEndInput,
        [Key.Escape + Key.Backspace] = EditFunction.KillWordLeft,
        [Key.Escape + Key.Control('H')] = EditFunction.KillWordLeft,
        [Key.ControlDelete] = EditFunction.KillWordRight,
        [Key.AltDelete] = EditFunction.KillWordRight,
        ["\ed"] = EditFunction.KillWordRight,
        [Key.Control('W')] = EditFunction.KillToSpace,
        [Key.Control('U')] = EditFunction.KillToStart,
        [Key.Control('K')] = EditFunction.KillToEnd,
        [Key.Control('Y')] = EditFunction.Yank,
        [Key.Control('T')] = EditFunction.Transpose,

        [Key.Up] = EditFunction.Older,
        [Key.Control('P')] = EditFunction.Older,
        [Key.Down] = EditFunction.Newer,
        [Key.Control('N')] = EditFunction.Newer,
        ["\ep"] = EditFunction.OlderWithPrefix,
        ["\en"] = EditFunction.NewerWithPrefix,
        [Key.Control('R')] = EditFunction.SearchOlder,
        [Key.Control('S')] = EditFunction.SearchNewer,
        [Key.Control('G')] = EditFunction.CancelSearch,
    };
}
