<?xml version="1.0"?>
<doc>
    <assembly>
        <name>Ftp.Protocol</name>
    </assembly>
    <members>
        <member name="T:Ftp.Control.LineSplitter">
            <summary>Cuts bytes into lines, wherever the reads fall. A line ends in LF, with or without a CR before it.</summary>
        </member>
        <member name="M:Ftp.Control.LineSplitter.#ctor(System.Int32)">
            <summary>Cuts bytes into lines, wherever the reads fall. A line ends in LF, with or without a CR before it.</summary>
        </member>
        <member name="P:Ftp.Control.LineSplitter.Rest">
            <summary>The start of a line whose end has not come.</summary>
        </member>
        <member name="M:Ftp.Control.LineSplitter.Next(System.ReadOnlyMemory{System.Byte}@)">
            <summary>Takes bytes off the input up to the end of a line, and returns that line, or null if it goes on.</summary>
            <exception cref="T:System.IO.InvalidDataException">The line is past the limit.</exception>
        </member>
        <member name="T:Ftp.Control.ReplyParser">
            <summary>Gathers lines into replies (RFC 959, section 4.2).</summary>
        </member>
        <member name="P:Ftp.Control.ReplyParser.Limit">
            <summary>The most characters that one reply may have.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyParser.CodeOf(System.ReadOnlySpan{System.Char})">
            <summary>The code that a line starts with, if a space, a hyphen or the end follows it.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyParser.Add(System.String)">
            <summary>Returns the reply that this line completes, if it does.</summary>
            <exception cref="T:System.IO.InvalidDataException">The reply is past the limit.</exception>
        </member>
        <member name="T:Ftp.Control.ReplyValues">
            <summary>The values that replies carry in their text. Each reader returns null for nonsense.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.Folder(Ftp.FtpReply)">
            <summary>The folder in a 257, where a quote inside the name is doubled.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.Size(Ftp.FtpReply)">
            <summary>The answer to SIZE.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.Time(Ftp.FtpReply)">
            <summary>The answer to MDTM.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.Time(System.String)">
            <summary>A time-val of RFC 3659, in UTC. A fraction of a second is dropped.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.AnnouncedSize(Ftp.FtpReply)">
            <summary>The size that a 150 mentions. Servers disagree on what it counts after REST and in ASCII.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.UniqueName(Ftp.FtpReply)">
            <summary>The name that STOU chose (RFC 1123, section 4.1.2.9).</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.AdmitsIncompleteListing(Ftp.FtpReply)">
            <summary>Whether the reply that ends a listing admits that it is not whole, whatever its code says.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.MeansNoFiles(Ftp.FtpReply)">
            <summary>Whether a refusal only says that there is nothing to list.</summary>
        </member>
        <member name="M:Ftp.Control.ReplyValues.BytesNote">
            <remarks>
            Pattern:<br/>
            <code>\\(([0-9]{1,18}) bytes\\)[ .]*$</code><br/>
            Explanation:<br/>
            <code>
            ○ Match '('.<br/>
            ○ 1st capture group.<br/>
                ○ Match a character in the set [0-9] atomically at least 1 and at most 18 times.<br/>
            ○ Match the string " bytes)".<br/>
            ○ Match a character in the set [ .] atomically any number of times.<br/>
            ○ Match if at the end of the string or if before an ending newline.<br/>
            </code>
            </remarks>
        </member>
        <member name="M:Ftp.Control.ReplyValues.IncompleteNote">
            <remarks>
            Pattern:<br/>
            <code>output truncated|failed to open directory|couldn't read|permission denied</code><br/>
            Options:<br/>
            <code>RegexOptions.IgnoreCase</code><br/>
            Explanation:<br/>
            <code>
            ○ Match with 4 alternative expressions, atomically.<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match a character in the set [Uu].<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Pp].<br/>
                    ○ Match a character in the set [Uu].<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Rr].<br/>
                    ○ Match a character in the set [Uu].<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match a character in the set [Cc].<br/>
                    ○ Match a character in the set [Aa].<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Dd].<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match a character in the set [Ff].<br/>
                    ○ Match a character in the set [Aa].<br/>
                    ○ Match a character in the set [Ii].<br/>
                    ○ Match a character in the set [Ll].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Dd].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match a character in the set [Pp].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Dd].<br/>
                    ○ Match a character in the set [Ii].<br/>
                    ○ Match a character in the set [Rr].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Cc].<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match a character in the set [Rr].<br/>
                    ○ Match a character in the set [Yy].<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match a character in the set [Cc].<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match a character in the set [Uu].<br/>
                    ○ Match a character in the set [Ll].<br/>
                    ○ Match a character in the set [Dd].<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match '\''.<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Rr].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Aa].<br/>
                    ○ Match a character in the set [Dd].<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match a character in the set [Pp].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Rr].<br/>
                    ○ Match a character in the set [Mm].<br/>
                    ○ Match a character in the set [Ii].<br/>
                    ○ Match a character in the set [Ss] exactly 2 times.<br/>
                    ○ Match a character in the set [Ii].<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match ' '.<br/>
                    ○ Match a character in the set [Dd].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match a character in the set [Ii].<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Dd].<br/>
            </code>
            </remarks>
        </member>
        <member name="M:Ftp.Control.ReplyValues.NoFilesNote">
            <remarks>
            Pattern:<br/>
            <code>no (files?|data ?sets|members|entries|match(es|ing)?)\\b|\\bempty\\b</code><br/>
            Options:<br/>
            <code>RegexOptions.IgnoreCase</code><br/>
            Explanation:<br/>
            <code>
            ○ Match with 2 alternative expressions, atomically.<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match a character in the set [Nn].<br/>
                    ○ Match a character in the set [Oo].<br/>
                    ○ Match ' '.<br/>
                    ○ 1st capture group.<br/>
                        ○ Match with 5 alternative expressions.<br/>
                            ○ Match a sequence of expressions.<br/>
                                ○ Match a character in the set [Ff].<br/>
                                ○ Match a character in the set [Ii].<br/>
                                ○ Match a character in the set [Ll].<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Ss] greedily, optionally.<br/>
                            ○ Match a sequence of expressions.<br/>
                                ○ Match a character in the set [Dd].<br/>
                                ○ Match a character in the set [Aa].<br/>
                                ○ Match a character in the set [Tt].<br/>
                                ○ Match a character in the set [Aa].<br/>
                                ○ Match ' ' atomically, optionally.<br/>
                                ○ Match a character in the set [Ss].<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Tt].<br/>
                                ○ Match a character in the set [Ss].<br/>
                            ○ Match a sequence of expressions.<br/>
                                ○ Match a character in the set [Mm].<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Mm].<br/>
                                ○ Match a character in the set [Bb].<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Rr].<br/>
                                ○ Match a character in the set [Ss].<br/>
                            ○ Match a sequence of expressions.<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Nn].<br/>
                                ○ Match a character in the set [Tt].<br/>
                                ○ Match a character in the set [Rr].<br/>
                                ○ Match a character in the set [Ii].<br/>
                                ○ Match a character in the set [Ee].<br/>
                                ○ Match a character in the set [Ss].<br/>
                            ○ Match a sequence of expressions.<br/>
                                ○ Match a character in the set [Mm].<br/>
                                ○ Match a character in the set [Aa].<br/>
                                ○ Match a character in the set [Tt].<br/>
                                ○ Match a character in the set [Cc].<br/>
                                ○ Match a character in the set [Hh].<br/>
                                ○ Optional (greedy).<br/>
                                    ○ 2nd capture group.<br/>
                                        ○ Match with 2 alternative expressions.<br/>
                                            ○ Match a sequence of expressions.<br/>
                                                ○ Match a character in the set [Ee].<br/>
                                                ○ Match a character in the set [Ss].<br/>
                                            ○ Match a sequence of expressions.<br/>
                                                ○ Match a character in the set [Ii].<br/>
                                                ○ Match a character in the set [Nn].<br/>
                                                ○ Match a character in the set [Gg].<br/>
                    ○ Match if at a word boundary.<br/>
                ○ Match a sequence of expressions.<br/>
                    ○ Match if at a word boundary.<br/>
                    ○ Match a character in the set [Ee].<br/>
                    ○ Match a character in the set [Mm].<br/>
                    ○ Match a character in the set [Pp].<br/>
                    ○ Match a character in the set [Tt].<br/>
                    ○ Match a character in the set [Yy].<br/>
                    ○ Match if at a word boundary.<br/>
            </code>
            </remarks>
        </member>
        <member name="T:Ftp.Control.Request">
            <summary>One command line. It can never hold a second.</summary>
        </member>
        <member name="P:Ftp.Control.Request.Verb">
            <summary>In capitals, however it was typed.</summary>
        </member>
        <member name="P:Ftp.Control.Request.MovesData">
            <summary>Whether the verb is one that opens a data connection.</summary>
        </member>
        <member name="M:Ftp.Control.Request.Of(System.String,System.String)">
            <exception cref="T:System.ArgumentException">The argument holds CR, LF or NUL.</exception>
        </member>
        <member name="M:Ftp.Control.Request.Parse(System.String)">
            <exception cref="T:System.ArgumentException">The line holds CR, LF or NUL.</exception>
        </member>
        <member name="M:Ftp.Control.Request.ToString">
            <summary>The line as it may be shown or logged.</summary>
        </member>
        <member name="T:Ftp.Control.Telnet">
            <summary>The little of Telnet that the control connection inherits (RFC 854, and RFC 1123 section 4.1.2.12).</summary>
        </member>
        <member name="M:Ftp.Control.Telnet.Escape(System.Byte[])">
            <summary>Doubles each IAC.</summary>
        </member>
        <member name="M:Ftp.Control.Telnet.Unescape(System.Byte[],System.Collections.Generic.List{System.Byte})">
            <summary>
            Takes the Telnet commands out of a line, and adds to the refusals an answer for each option that it offers or
            asks for. An IAC that starts no command stays: many servers do not double one in a name.
            </summary>
        </member>
        <member name="T:Ftp.Control.WireEncoding">
            <summary>
            Turns names into text and back without losing a byte. A byte that is not valid in the encoding becomes the lone
            surrogate U+DC00 plus its value, which no valid text holds, and goes out again as that byte.
            </summary>
        </member>
        <member name="M:Ftp.Control.WireEncoding.#ctor(System.Text.Encoding)">
            <summary>The encoding must agree with ASCII on the first 128 bytes.</summary>
        </member>
        <member name="M:Ftp.Control.WireEncoding.EscapedByte(System.ReadOnlySpan{System.Char},System.Int32)">
            <summary>The byte that the character at this place stands for, if it is an escape.</summary>
        </member>
        <member name="M:Ftp.Control.WireEncoding.Encode(System.String)">
            <exception cref="T:System.ArgumentException">The encoding lacks one of the characters.</exception>
        </member>
        <member name="T:Ftp.Data.DataAddress">
            <summary>
            The three spellings of a data connection's address: short (PORT and PASV, RFC 959), long (LPRT and LPSV, RFC 1639)
            and extended (EPRT and EPSV, RFC 2428). Each parser finds its form anywhere in the text, or returns null.
            </summary>
        </member>
        <member name="M:Ftp.Data.DataAddress.ParseExtended(System.String)">
            <summary>The argument of EPRT.</summary>
        </member>
        <member name="M:Ftp.Data.DataAddress.ParseExtendedPort(System.String)">
            <summary>The port in the answer to EPSV. An address beside it, which the RFC forbids, is ignored.</summary>
        </member>
        <member name="M:Ftp.Data.DataAddress.NumberList">
            <remarks>
            Pattern:<br/>
            <code>(?&lt;![0-9])(?&gt;[0-9]+)(?&gt; *, *[0-9]+){5,}</code><br/>
            Explanation:<br/>
            <code>
            ○ Zero-width negative lookbehind.<br/>
                ○ Match a character in the set [0-9] right-to-left.<br/>
            ○ Match a character in the set [0-9] atomically at least once.<br/>
            ○ Loop atomically at least 5 times.<br/>
                ○ Atomic group.<br/>
                    ○ Match ' ' atomically any number of times.<br/>
                    ○ Match ','.<br/>
                    ○ Match ' ' atomically any number of times.<br/>
                    ○ Match a character in the set [0-9] atomically at least once.<br/>
            </code>
            </remarks>
        </member>
        <member name="M:Ftp.Data.DataAddress.ExtendedPort">
            <remarks>
            Pattern:<br/>
            <code>([!-/:-~])[12]?\\1[0-9A-Fa-f.:]{0,45}?\\1([0-9]{1,5})\\1</code><br/>
            Explanation:<br/>
            <code>
            ○ 1st capture group.<br/>
                ○ Match a character in the set [!-/:-~].<br/>
            ○ Match a character in the set [12] greedily, optionally.<br/>
            ○ Match the same text as matched by the 1st capture group.<br/>
            ○ Match a character in the set [.0-:A-Fa-f] lazily at most 45 times.<br/>
            ○ Match the same text as matched by the 1st capture group.<br/>
            ○ 2nd capture group.<br/>
                ○ Match a character in the set [0-9] greedily at least 1 and at most 5 times.<br/>
            ○ Match the same text as matched by the 1st capture group.<br/>
            </code>
            </remarks>
        </member>
        <member name="T:Ftp.Data.LineEnds">
            <summary>Converts between local text (LF) and the network's (CR LF), in pieces that may be cut at any byte.</summary>
        </member>
        <member name="M:Ftp.Data.LineEnds.ToNetwork(System.ReadOnlySpan{System.Byte},System.Span{System.Byte})">
            <summary>
            Puts a CR before every LF, so that a server that strips them stores the file as it was. The output must have
            room for twice the input. Returns the length written.
            </summary>
        </member>
        <member name="M:Ftp.Data.LineEnds.FromNetwork(System.ReadOnlySpan{System.Byte},System.Span{System.Byte},System.Boolean@)">
            <summary>
            Drops each CR that comes before an LF. A CR at the very end is held back, since the next piece decides on it;
            after the last piece the caller writes it. The output must have room for the input and one byte more.
            </summary>
        </member>
        <member name="T:Ftp.FtpEntryKind">
            <summary>What a name in a listing stands for.</summary>
        </member>
        <member name="F:Ftp.FtpEntryKind.File">
            <summary>A regular file.</summary>
        </member>
        <member name="F:Ftp.FtpEntryKind.Directory">
            <summary>A directory.</summary>
        </member>
        <member name="F:Ftp.FtpEntryKind.Link">
            <summary>A symbolic link, to a file or a directory.</summary>
        </member>
        <member name="F:Ftp.FtpEntryKind.Other">
            <summary>A device, a FIFO or a socket.</summary>
        </member>
        <member name="T:Ftp.FtpTimePrecision">
            <summary>How much of a listed time is known. The rest is zero.</summary>
        </member>
        <member name="F:Ftp.FtpTimePrecision.Second">
            <summary>To the second.</summary>
        </member>
        <member name="F:Ftp.FtpTimePrecision.Minute">
            <summary>To the minute.</summary>
        </member>
        <member name="F:Ftp.FtpTimePrecision.Day">
            <summary>Only the date.</summary>
        </member>
        <member name="T:Ftp.FtpEntry">
            <summary>One line of a listing. What the server did not say is null.</summary>
            <param name="Name">The name, which comes from the server: check it before using it as a local path.</param>
            <param name="Kind">What it is.</param>
        </member>
        <member name="M:Ftp.FtpEntry.#ctor(System.String,Ftp.FtpEntryKind)">
            <summary>One line of a listing. What the server did not say is null.</summary>
            <param name="Name">The name, which comes from the server: check it before using it as a local path.</param>
            <param name="Kind">What it is.</param>
        </member>
        <member name="P:Ftp.FtpEntry.Name">
            <summary>The name, which comes from the server: check it before using it as a local path.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Kind">
            <summary>What it is.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Size">
            <summary>The exact size in bytes. A size in blocks or records is left out.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Modified">
            <summary>When it last changed.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Precision">
            <summary>How exact <see cref="P:Ftp.FtpEntry.Modified"/> is.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.IsServerLocalTime">
            <summary>Whether <see cref="P:Ftp.FtpEntry.Modified"/> is what the server's clock showed, in an unknown zone, read as UTC.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Mode">
            <summary>The permissions.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Owner">
            <summary>The owner's name or number.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.Group">
            <summary>The group's name or number.</summary>
        </member>
        <member name="P:Ftp.FtpEntry.LinkTarget">
            <summary>Where a link points.</summary>
        </member>
        <member name="T:Ftp.FtpFeatures">
            <summary>The extensions that a server offers in its answer to FEAT (RFC 2389). Servers can be wrong about them.</summary>
        </member>
        <member name="P:Ftp.FtpFeatures.Names">
            <summary>The names of the features.</summary>
        </member>
        <member name="P:Ftp.FtpFeatures.Item(System.String)">
            <summary>What follows a feature's name, with several lines joined by semicolons; null if it is not offered.</summary>
        </member>
        <member name="M:Ftp.FtpFeatures.Contains(System.String)">
            <summary>Whether the feature is offered. Case does not matter.</summary>
        </member>
        <member name="T:Ftp.FtpReplyKind">
            <summary>What the first digit of a reply's code says.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.Unknown">
            <summary>Not a kind that RFC 959 knows.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.Preliminary">
            <summary>1xx: the work has begun, and another reply will follow.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.Completed">
            <summary>2xx: done.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.Intermediate">
            <summary>3xx: the server waits for the next command of a sequence.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.TransientFailure">
            <summary>4xx: refused, but trying again may work.</summary>
        </member>
        <member name="F:Ftp.FtpReplyKind.PermanentFailure">
            <summary>5xx: refused.</summary>
        </member>
        <member name="T:Ftp.FtpReply">
            <summary>One whole reply of a server.</summary>
        </member>
        <member name="P:Ftp.FtpReply.Code">
            <summary>The three-digit code.</summary>
        </member>
        <member name="P:Ftp.FtpReply.Lines">
            <summary>The lines as they came, with their codes and without their line ends.</summary>
        </member>
        <member name="P:Ftp.FtpReply.Kind">
            <summary>The kind that the code belongs to.</summary>
        </member>
        <member name="P:Ftp.FtpReply.IsFailure">
            <summary>Whether the server refused.</summary>
        </member>
        <member name="P:Ftp.FtpReply.Text">
            <summary>The last line without its code.</summary>
        </member>
        <member name="P:Ftp.FtpReply.IsUnsupported">
            <summary>The server does not know the command, or this form of it.</summary>
        </member>
        <member name="P:Ftp.FtpReply.Body">
            <summary>The lines between the first and the last, where FEAT, STAT and MLST put their answers.</summary>
        </member>
        <member name="M:Ftp.FtpReply.ToString">
            <summary>The lines, joined by line feeds.</summary>
        </member>
        <member name="T:Ftp.Limits">
            <summary>Bounds on what a peer or a file may make us hold. Each is far above real use; docs/limits.md lists them.</summary>
        </member>
        <member name="F:Ftp.Limits.StatusReplyBytes">
            <summary>For a STAT reply, which holds a whole listing.</summary>
        </member>
        <member name="F:Ftp.Limits.StrayReplies">
            <summary>Replies that answer nothing, before the one that does.</summary>
        </member>
        <member name="T:Ftp.Wildcard">
            <summary>Shell patterns: <c>* ? [a-z] [!x]</c>, a backslash that quotes, and braces.</summary>
        </member>
        <member name="F:Ftp.Wildcard.MostAlternatives">
            <summary>The most words that the braces of one pattern may stand for.</summary>
        </member>
        <member name="M:Ftp.Wildcard.MatchesName(System.String,System.String)">
            <summary>Matches one name as a shell does: only a dot in the pattern matches a leading dot.</summary>
        </member>
        <member name="M:Ftp.Wildcard.Matches(System.ReadOnlySpan{System.Char},System.ReadOnlySpan{System.Char})">
            <summary>Takes time in proportion to the product of the lengths, whatever the pattern.</summary>
        </member>
        <member name="M:Ftp.Wildcard.ExpandBraces(System.String)">
            <summary>Spells out <c>{a,b}</c>, nested too. Braces with no comma or no partner are plain characters.</summary>
            <exception cref="T:System.IO.InvalidDataException">There are too many alternatives.</exception>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.BytesNote_0">
            <summary>Custom <see cref="T:System.Text.RegularExpressions.Regex"/>-derived type for the BytesNote method.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.BytesNote_0.Instance">
            <summary>Cached, thread-safe singleton instance.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.BytesNote_0.#ctor">
            <summary>Initializes the instance.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory">
            <summary>Provides a factory for creating <see cref="T:System.Text.RegularExpressions.RegexRunner"/> instances to be used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory.CreateInstance">
            <summary>Creates an instance of a <see cref="T:System.Text.RegularExpressions.RegexRunner"/> used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory.Runner">
            <summary>Provides the runner that contains the custom logic implementing the specified regular expression.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory.Runner.Scan(System.ReadOnlySpan{System.Char})">
            <summary>Scan the <paramref name="inputSpan"/> starting from base.runtextstart for the next match.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory.Runner.TryFindNextPossibleStartingPosition(System.ReadOnlySpan{System.Char})">
            <summary>Search <paramref name="inputSpan"/> starting from base.runtextpos for the next location a match could possibly start.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if a possible match was found; false if no more matches are possible.</returns>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.BytesNote_0.RunnerFactory.Runner.TryMatchAtCurrentPosition(System.ReadOnlySpan{System.Char})">
            <summary>Determine whether <paramref name="inputSpan"/> at base.runtextpos is a match for the regular expression.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if the regular expression matches at the current position; otherwise, false.</returns>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.IncompleteNote_1">
            <summary>Custom <see cref="T:System.Text.RegularExpressions.Regex"/>-derived type for the IncompleteNote method.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.IncompleteNote_1.Instance">
            <summary>Cached, thread-safe singleton instance.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.IncompleteNote_1.#ctor">
            <summary>Initializes the instance.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory">
            <summary>Provides a factory for creating <see cref="T:System.Text.RegularExpressions.RegexRunner"/> instances to be used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory.CreateInstance">
            <summary>Creates an instance of a <see cref="T:System.Text.RegularExpressions.RegexRunner"/> used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory.Runner">
            <summary>Provides the runner that contains the custom logic implementing the specified regular expression.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory.Runner.Scan(System.ReadOnlySpan{System.Char})">
            <summary>Scan the <paramref name="inputSpan"/> starting from base.runtextstart for the next match.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory.Runner.TryFindNextPossibleStartingPosition(System.ReadOnlySpan{System.Char})">
            <summary>Search <paramref name="inputSpan"/> starting from base.runtextpos for the next location a match could possibly start.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if a possible match was found; false if no more matches are possible.</returns>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.IncompleteNote_1.RunnerFactory.Runner.TryMatchAtCurrentPosition(System.ReadOnlySpan{System.Char})">
            <summary>Determine whether <paramref name="inputSpan"/> at base.runtextpos is a match for the regular expression.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if the regular expression matches at the current position; otherwise, false.</returns>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NoFilesNote_2">
            <summary>Custom <see cref="T:System.Text.RegularExpressions.Regex"/>-derived type for the NoFilesNote method.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.NoFilesNote_2.Instance">
            <summary>Cached, thread-safe singleton instance.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NoFilesNote_2.#ctor">
            <summary>Initializes the instance.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory">
            <summary>Provides a factory for creating <see cref="T:System.Text.RegularExpressions.RegexRunner"/> instances to be used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory.CreateInstance">
            <summary>Creates an instance of a <see cref="T:System.Text.RegularExpressions.RegexRunner"/> used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory.Runner">
            <summary>Provides the runner that contains the custom logic implementing the specified regular expression.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory.Runner.Scan(System.ReadOnlySpan{System.Char})">
            <summary>Scan the <paramref name="inputSpan"/> starting from base.runtextstart for the next match.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory.Runner.TryFindNextPossibleStartingPosition(System.ReadOnlySpan{System.Char})">
            <summary>Search <paramref name="inputSpan"/> starting from base.runtextpos for the next location a match could possibly start.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if a possible match was found; false if no more matches are possible.</returns>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NoFilesNote_2.RunnerFactory.Runner.TryMatchAtCurrentPosition(System.ReadOnlySpan{System.Char})">
            <summary>Determine whether <paramref name="inputSpan"/> at base.runtextpos is a match for the regular expression.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if the regular expression matches at the current position; otherwise, false.</returns>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NumberList_3">
            <summary>Custom <see cref="T:System.Text.RegularExpressions.Regex"/>-derived type for the NumberList method.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.NumberList_3.Instance">
            <summary>Cached, thread-safe singleton instance.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NumberList_3.#ctor">
            <summary>Initializes the instance.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory">
            <summary>Provides a factory for creating <see cref="T:System.Text.RegularExpressions.RegexRunner"/> instances to be used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory.CreateInstance">
            <summary>Creates an instance of a <see cref="T:System.Text.RegularExpressions.RegexRunner"/> used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory.Runner">
            <summary>Provides the runner that contains the custom logic implementing the specified regular expression.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory.Runner.Scan(System.ReadOnlySpan{System.Char})">
            <summary>Scan the <paramref name="inputSpan"/> starting from base.runtextstart for the next match.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory.Runner.TryFindNextPossibleStartingPosition(System.ReadOnlySpan{System.Char})">
            <summary>Search <paramref name="inputSpan"/> starting from base.runtextpos for the next location a match could possibly start.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if a possible match was found; false if no more matches are possible.</returns>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.NumberList_3.RunnerFactory.Runner.TryMatchAtCurrentPosition(System.ReadOnlySpan{System.Char})">
            <summary>Determine whether <paramref name="inputSpan"/> at base.runtextpos is a match for the regular expression.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if the regular expression matches at the current position; otherwise, false.</returns>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.ExtendedPort_4">
            <summary>Custom <see cref="T:System.Text.RegularExpressions.Regex"/>-derived type for the ExtendedPort method.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.ExtendedPort_4.Instance">
            <summary>Cached, thread-safe singleton instance.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.ExtendedPort_4.#ctor">
            <summary>Initializes the instance.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory">
            <summary>Provides a factory for creating <see cref="T:System.Text.RegularExpressions.RegexRunner"/> instances to be used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory.CreateInstance">
            <summary>Creates an instance of a <see cref="T:System.Text.RegularExpressions.RegexRunner"/> used by methods on <see cref="T:System.Text.RegularExpressions.Regex"/>.</summary>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory.Runner">
            <summary>Provides the runner that contains the custom logic implementing the specified regular expression.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory.Runner.Scan(System.ReadOnlySpan{System.Char})">
            <summary>Scan the <paramref name="inputSpan"/> starting from base.runtextstart for the next match.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory.Runner.TryFindNextPossibleStartingPosition(System.ReadOnlySpan{System.Char})">
            <summary>Search <paramref name="inputSpan"/> starting from base.runtextpos for the next location a match could possibly start.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if a possible match was found; false if no more matches are possible.</returns>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.ExtendedPort_4.RunnerFactory.Runner.TryMatchAtCurrentPosition(System.ReadOnlySpan{System.Char})">
            <summary>Determine whether <paramref name="inputSpan"/> at base.runtextpos is a match for the regular expression.</summary>
            <param name="inputSpan">The text being scanned by the regular expression.</param>
            <returns>true if the regular expression matches at the current position; otherwise, false.</returns>
        </member>
        <member name="T:System.Text.RegularExpressions.Generated.Utilities">
            <summary>Helper methods used by generated <see cref="T:System.Text.RegularExpressions.Regex"/>-derived implementations.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.s_defaultTimeout">
            <summary>Default timeout value set in <see cref="T:System.AppContext"/>, or <see cref="F:System.Text.RegularExpressions.Regex.InfiniteMatchTimeout"/> if none was set.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.s_hasTimeout">
            <summary>Whether <see cref="F:System.Text.RegularExpressions.Generated.Utilities.s_defaultTimeout"/> is non-infinite.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.Utilities.IsBoundaryWordChar(System.Char)">
            <summary>Determines whether the specified index is a boundary word character.</summary>
            <remarks>This is the same as \w plus U+200C ZERO WIDTH NON-JOINER and U+200D ZERO WIDTH JOINER.</remarks>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.Utilities.IsPostWordCharBoundary(System.ReadOnlySpan{System.Char},System.Int32)">
            <summary>Determines whether the specified index is a boundary.</summary>
            <remarks>This variant is only employed when the previous character has already been validated as a word character.</remarks>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.Utilities.IsPreWordCharBoundary(System.ReadOnlySpan{System.Char},System.Int32)">
            <summary>Determines whether the specified index is a boundary.</summary>
            <remarks>This variant is only employed when the subsequent character will separately be validated as a word character.</remarks>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.Utilities.StackPush(System.Int32[]@,System.Int32@,System.Int32)">
            <summary>Pushes 1 value onto the backtracking stack.</summary>
        </member>
        <member name="M:System.Text.RegularExpressions.Generated.Utilities.StackPush(System.Int32[]@,System.Int32@,System.Int32,System.Int32)">
            <summary>Pushes 2 values onto the backtracking stack.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.WordCategoriesMask">
            <summary>Provides a mask of Unicode categories that combine to form [\w].</summary>
        </member>
        <member name="P:System.Text.RegularExpressions.Generated.Utilities.WordCharBitmap">
            <summary>Gets a bitmap for whether each character 0 through 127 is in [\w]</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.s_ascii_FEFF00FCFFFFFFFFFFFFFF7F">
            <summary>Supports searching for characters in or not in "!\"#$%&amp;'()*+,-./:;&lt;=&gt;?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~".</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.s_indexOfAnyStrings_OrdinalIgnoreCase_B949EE41F7DE6E95BD1E79D84153AD0CA670E55FDC5A563072591300168ED58F">
            <summary>Supports searching for the specified strings.</summary>
        </member>
        <member name="F:System.Text.RegularExpressions.Generated.Utilities.s_indexOfAnyStrings_OrdinalIgnoreCase_F2A9EEE047BCA87490DBB6DEF584DD55071C6676A56B8404FA71632621B53878">
            <summary>Supports searching for the specified strings.</summary>
        </member>
    </members>
</doc>
