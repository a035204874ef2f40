using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>Reads the sheets of an xlsx workbook.</summary>
internal static class Workbook
{
    /// <summary>Real workbooks unpack to 5 to 30 times their size.</summary>
    private const int MostExpansion = 200;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // The reader asks for code page 1252.

    /// <summary>The sheet that the options name, or else every visible one that is not empty.</summary>
    /// <exception cref="InvalidInputException">The workbook is damaged, too large, or has no such sheet.</exception>
    public static List<Sheet> Read(Source source)
    {
        try
        {
            var content = source.Content.ToArray();
            var allowance = Math.Clamp((long)content.Length * MostExpansion, 4 << 20, Limits.MostBytes);
            using var archive = new ZipArchive(new MemoryStream(content));
            Inspect(archive, allowance);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(ValuelessCells.Expose(content, archive)));
            return Sheets(reader, source, allowance);
        }
        catch (Exception exception) when (exception is not (InvalidInputException or OutOfMemoryException))
        {
            // The reader has no exception type of its own for damage: it throws whatever the broken part leads to.
            throw new InvalidInputException("", "The file is not a readable xlsx workbook. Open it in a spreadsheet, and save it again as xlsx or CSV.");
        }
    }

    /// <summary>An entry never unpacks to more than the length that the archive declares, so the lengths bound the work.</summary>
    private static void Inspect(ZipArchive archive, long allowance)
    {
        if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            throw new InvalidInputException("", "The file is a zip archive, but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
        Limits.Demand(archive.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)), allowance, "bytes once unpacked");
    }

    private static List<Sheet> Sheets(IExcelDataReader reader, Source source, long allowance)
    {
        List<Sheet> sheets = [];
        List<string> names = [];
        var wanted = source.Options.Sheet?.Trim();
        do
        {
            names.Add(reader.Name ?? "");
            var isWanted = wanted is null || wanted.Equals(names[^1].Trim(), StringComparison.OrdinalIgnoreCase) || wanted == $"{names.Count}";
            if (wanted is null && reader.VisibleState is "hidden" or "veryhidden")
                source.Notes.Add($"Ignored the hidden sheet {Wording.Quote(names[^1])}.");
            else if (isWanted && Cells(reader, ref allowance) is { RowCount: > 0 } sheet)
                sheets.Add(sheet);
        }
        while (reader.NextResult());

        if (sheets.Count == 0)
        {
            throw wanted is null
                ? new InvalidInputException("", "The workbook is empty.")
                : new InvalidInputException("--sheet", $"{Wording.Quote(wanted)} is empty or not in the workbook. {Wording.Suggest(wanted, names)}");
        }

        // A sheet that is called 2 goes before the second sheet.
        return wanted is null ? sheets : [sheets.Find(sheet => sheet.Name == wanted) ?? sheets[0]];
    }

    /// <summary>
    /// The current sheet. Its cells and its text count against the allowance, because one far cell makes a huge rectangle, and
    /// one shared string can fill every cell.
    /// </summary>
    private static Sheet Cells(IExcelDataReader reader, ref long allowance)
    {
        var sheet = new Sheet(SheetKind.Workbook, reader.Name ?? "");
        var area = (long)reader.RowCount * Math.Max(1, reader.FieldCount);
        if (area < 0 || area > Math.Max(Limits.MostValues, allowance))
            throw new InvalidInputException($"sheet {Wording.Quote(sheet.Name!)}", "reaches too far to be read. Copy the table to a new sheet.");
        for (var row = 1; reader.Read(); row++)
        {
            var width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
                width--;
            for (var column = 0; column < width; column++)
            {
                Add(sheet, reader.GetValue(column));
                Limits.Demand(sheet.TextLength, allowance / 2, "characters in its cells");
            }

            sheet.EndRow(row);
        }

        allowance -= sheet.TextLength;
        return sheet;
    }

    private static void Add(Sheet sheet, object? value)
    {
        switch (value)
        {
            case double or int:
                sheet.Add(Convert.ToString(value, CultureInfo.InvariantCulture), CellKind.Number);
                break;
            case DateTime date:
                sheet.Add(date.ToString(date.Year < 1900 ? "HH:mm" : date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), CellKind.Date);
                break;
            default:
                sheet.Add(Convert.ToString(value, CultureInfo.InvariantCulture), value is TimeSpan ? CellKind.Date : CellKind.Text);
                break;
        }
    }
}
