<?xml version="1.0"?>
<doc>
    <assembly>
        <name>Ftp.Testing</name>
    </assembly>
    <members>
        <member name="T:Ftp.Testing.Seeded">
            <summary>Property tests that try the same cases on every run.</summary>
        </member>
        <member name="M:Ftp.Testing.Seeded.ForAll``1(CsCheck.Gen{``0},System.Action{``0},System.Int32)">
            <summary>Checks a property on generated values. A failure is shrunk and shown by CsCheck.</summary>
        </member>
    </members>
</doc>
