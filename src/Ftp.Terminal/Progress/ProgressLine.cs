using Ftp.Terminal.Editing;

namespace Ftp.Terminal.Progress;

/// <summary>The text of a progress bar, as a pure function.</summary>
internal static class ProgressLine
{
    private const int NarrowestBar = 12, ShortestLabel = 16;
    private const string Ellipsis = "...";
    private static readonly TimeSpan StallsAfter = TimeSpan.FromSeconds(5), LongestGuess = TimeSpan.FromHours(100);

    // From the least useful, which is the first to give way.
    private enum Part
    {
        Bar,
        Rate,
        Bytes,
        Files,
        Label,
        Time,
        Headline,
    }

    /// <summary>A line no wider than the width. Figures are padded, so that it does not jitter.</summary>
    public static string Format(ProgressState state, Pace pace, int width)
    {
        var label = Printable.Escape(state.Label).Replace('\t', ' ');
        var parts = Parts(state, pace, Shorten(label, ShortestLabel));
        while (parts.Count > 0 && TextWidth.Of(Join(parts)) > width)
            parts.Remove(parts.MinBy(part => part.Kind));

        // Spare columns go to the label, though not all of them if there is a bar, which then takes the rest.
        var share = parts.Exists(part => part.Kind == Part.Bar) ? width / 3 : width;
        Widen(Part.Label, room => Shorten(label, Math.Min(room, Math.Max(share, ShortestLabel))));
        Widen(Part.Bar, room => Bar(Fraction(state) ?? 0, room));
        return Join(parts).TrimEnd();

        void Widen(Part kind, Func<int, string> fill)
        {
            if (parts.FindIndex(part => part.Kind == kind) is >= 0 and var i)
                parts[i] = (kind, fill(TextWidth.Of(parts[i].Text) + width - TextWidth.Of(Join(parts))));
        }
    }

    private static List<(Part Kind, string Text)> Parts(ProgressState state, Pace pace, string label)
    {
        var fraction = Fraction(state);
        List<(Part Kind, string Text)> parts =
        [
            (Part.Label, label),
            (Part.Files, Files(state)),
            (Part.Headline, fraction is null ? "" : $"{(int)(fraction * 100),3}%"),
            (Part.Bar, fraction is null ? "" : Bar(fraction.Value, NarrowestBar)),
            (fraction is null ? Part.Headline : Part.Bytes, $"{Quantities.Bytes(state.Bytes),10}"),
            (Part.Rate, $"{Quantities.Bytes(IsStalled(pace) ? 0 : pace.Rate),10}/s"),
            (Part.Time, $"{Time(state, pace),9}"),
        ];
        parts.RemoveAll(part => part.Text == "");
        return parts;
    }

    private static string Join(List<(Part Kind, string Text)> parts) =>
        string.Join(' ', parts.Select(part => part.Text));

    // A decimal, for with a double 29 of 100 would be 28%, and the last bytes of a huge total 100%.
    private static decimal? Fraction(ProgressState state) => state.Total switch
    {
        > 0 and long total => Math.Clamp((decimal)state.Bytes / total, 0, 1),
        0 when state.Bytes == 0 => state.FilesDone < state.FilesTotal ? 0 : 1,
        _ => null,
    };

    private static string Files(ProgressState state) => (state.FilesDone, state.FilesTotal) switch
    {
        ({ } done, { } total) => $"{done.ToString().PadLeft(total.ToString().Length)}/{total} files",
        (1, null) => "1 file",
        ({ } done, null) => $"{done} files",
        _ => "",
    };

    private static bool IsStalled(Pace pace) => pace.Idle >= StallsAfter;

    private static string Time(ProgressState state, Pace pace)
    {
        if (IsStalled(pace))
            return "stalled";
        if (pace.HasEnded || Fraction(state) is null)
            return Quantities.Duration(pace.Elapsed);
        var seconds = Math.Max(0, (double)state.Total.GetValueOrDefault() - state.Bytes) / pace.Rate;
        return seconds < LongestGuess.TotalSeconds
            ? Quantities.Duration(TimeSpan.FromSeconds(Math.Ceiling(seconds))) + " ETA"
            : "--:-- ETA";
    }

    private static string Bar(decimal fraction, int width)
    {
        var inner = width - 2;
        var filled = (int)(fraction * inner);
        return $"[{(new string('=', filled) + (filled < inner ? ">" : "")).PadRight(inner)}]";
    }

    // The end of a name tells more than its folders do.
    private static string Shorten(string label, int width)
    {
        var excess = TextWidth.Of(label) - width;
        if (excess <= 0)
            return label;
        var start = 0;
        for (excess += Ellipsis.Length; excess > 0 && start < label.Length;)
        {
            var next = Graphemes.Next(label, start);
            excess -= TextWidth.Of(label[start..next]);
            start = next;
        }
        return Ellipsis + label[start..];
    }
}
