using System.Text;
using System.Text.Json;
using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>
/// Our own JSON, alone, in a list or one instance to a line; and tables as JSON, which are a list of flat records, bare or
/// under <c>data</c> as in ScheduleOpt's collection.
/// </summary>
internal static class JsonLayout
{
    public static IEnumerable<Draft> Read(Source source) => JsonText.Split(source.Text).SelectMany(piece => Drafts(piece, source));

    /// <summary>The items of a top-level list, or else the value itself.</summary>
    public static List<JsonPiece> Items(JsonPiece piece)
    {
        if (piece.Strict.Span[0] != '[')
            return [piece];
        List<JsonPiece> items = [];
        var written = new Utf8JsonReader(piece.Written.Span, JsonText.Lenient);
        var strict = new Utf8JsonReader(piece.Strict.Span);
        var (line, counted) = (piece.Line, 0);
        written.Read();
        strict.Read();
        while (written.Read() && strict.Read() && strict.TokenType != JsonTokenType.EndArray)
        {
            var (start, strictStart) = ((int)written.TokenStartIndex, (int)strict.TokenStartIndex);
            written.Skip();
            strict.Skip();
            line += piece.Written.Span[counted..start].Count((byte)'\n');
            counted = start;
            items.Add(new JsonPiece(piece.Strict[strictStart..(int)strict.BytesConsumed], piece.Written[start..(int)written.BytesConsumed], line));
            Limits.Demand(items.Count, Limits.MostInstances, "instances");
        }

        return items;
    }

    private static IEnumerable<Draft> Drafts(JsonPiece piece, Source source)
    {
        if (piece.Strict.Span.StartsWith("[{"u8) && Glance(piece.Strict[1..]) is { IsOurs: false, Data: null })
            return [TableLayout.ReadSheet(Records(piece.Strict.Span), source)];
        var items = Items(piece);
        return items.Select((item, index) => Glance(item.Strict) switch
        {
            { IsOurs: false, Data: { } data } glance => TableLayout.ReadSheet(Records(data.Span), source) with { Name = glance.Name ?? glance.Instance },
            var glance => new Draft(item.Strict, faults => items.Count > 1 && item.Line is null
                ? faults.Select(fault => fault with { Place = $"[{index}].{fault.Place}".TrimEnd('.') })
                : JsonLines.Add(faults, item))
            {
                Name = glance.Name,
                IsOwnJson = true,
            },
        });
    }

    /// <summary>What the top level of an object says about it.</summary>
    private static (bool IsOurs, string? Name, string? Instance, ReadOnlyMemory<byte>? Data) Glance(ReadOnlyMemory<byte> json)
    {
        (bool IsOurs, string? Name, string? Instance, ReadOnlyMemory<byte>? Data) glance = default;
        var reader = new Utf8JsonReader(json.Span);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            return glance;
        while (!(glance.IsOurs && glance.Name is not null) && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var field = JsonText.StringAt(ref reader).ToLowerInvariant();
            reader.Read();
            var (start, type) = ((int)reader.TokenStartIndex, reader.TokenType);
            glance.IsOurs |= field == "problem" || (field == "jobs" && type == JsonTokenType.StartArray);
            if (field == "name" && type != JsonTokenType.Null)
                glance.Name = JsonText.StringAt(ref reader);
            if (field == "instance" && type == JsonTokenType.String)
                glance.Instance = JsonText.StringAt(ref reader);
            reader.Skip();
            if (field == "data" && type == JsonTokenType.StartArray)
                glance.Data = json[start..(int)reader.BytesConsumed];
        }

        return glance;
    }

    /// <summary>A list of records as a sheet, with a column for each field that any of them has.</summary>
    private static Sheet Records(ReadOnlySpan<byte> list)
    {
        var columns = new Dictionary<string, int>();
        var sheet = new Sheet(SheetKind.Records);
        ForEachRecord(list, columns, static (_, _) => { });
        foreach (var name in columns.Keys)
            sheet.Add(name);
        sheet.EndRow(0);
        ForEachRecord(list, columns, (cells, number) =>
        {
            foreach (var (text, kind) in cells)
                sheet.Add(text, kind);
            sheet.EndRow(number);
        });
        return sheet;
    }

    private static void ForEachRecord(ReadOnlySpan<byte> list, Dictionary<string, int> columns, Action<List<(string? Text, CellKind Kind)>, int> take)
    {
        const int MostColumns = 200;
        List<(string? Text, CellKind Kind)> cells = [];
        var reader = new Utf8JsonReader(list);
        reader.Read();
        for (var number = 1; reader.Read() && reader.TokenType != JsonTokenType.EndArray; number++)
        {
            if (reader.TokenType != JsonTokenType.StartObject)
                throw new InvalidInputException($"record {number}", "must be an object in { }.");
            cells.Clear();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = JsonText.StringAt(ref reader);
                columns.TryAdd(name, columns.Count);
                Limits.Demand(columns.Count, MostColumns, "different fields in its records");
                var column = columns[name];
                while (cells.Count <= column)
                    cells.Add(default);
                if (cells[column].Text is not null)
                    throw new InvalidInputException($"record {number}", $"has {Wording.Quote(name)} twice. Keep one.");
                reader.Read();
                cells[column] = (Value(ref reader, list), reader.TokenType == JsonTokenType.Number ? CellKind.Number : CellKind.Text);
            }

            take(cells, number);
        }
    }

    private static string Value(ref Utf8JsonReader reader, ReadOnlySpan<byte> list)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            return reader.TokenType == JsonTokenType.Null ? "" : JsonText.StringAt(ref reader);
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Encoding.UTF8.GetString(list[start..(int)reader.BytesConsumed]);
    }
}
