using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fitting.Cli.Configuration;

/// <summary>A JSON value that knows its file, line and key, so that every complaint about it can say where.</summary>
internal sealed record ConfigNode(string Where, string Key, JsonValueKind Kind)
{
    private string Scalar { get; init; } = "";

    private IReadOnlyList<ConfigNode> Children { get; init; } = [];

    /// <summary>The members of an object.</summary>
    public IReadOnlyList<ConfigNode> Members =>
        Kind == JsonValueKind.Object ? Children : throw Wrong("an object, { ... }");

    /// <summary>The items of a list. A single value stands for a list of one.</summary>
    public IReadOnlyList<ConfigNode> Items => Kind == JsonValueKind.Array ? Children : [this];

    public string Text => Kind == JsonValueKind.String ? Scalar : throw Wrong("text in quotation marks");

    public double Number =>
        Kind == JsonValueKind.Number
        && double.Parse(Scalar, CultureInfo.InvariantCulture) is var number
        && double.IsFinite(number)
            ? number
            : throw Wrong("a number");

    public bool Flag =>
        Kind is JsonValueKind.True or JsonValueKind.False ? Kind == JsonValueKind.True : throw Wrong("true or false");

    /// <summary>Text, or a number as it was written.</summary>
    public string Word => Kind == JsonValueKind.Number ? Scalar : Text;

    /// <summary>A member, or null if it is absent or null.</summary>
    public ConfigNode? this[string key] =>
        Members.FirstOrDefault(member => member.Key == key && member.Kind != JsonValueKind.Null);

    /// <summary>Parses JSON with comments and trailing commas.</summary>
    public static ConfigNode Parse(string text, string file)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        var lines = new LineCounter(bytes, file);
        try
        {
            reader.Read();
            ConfigNode root = Read(ref reader, "the configuration", lines);
            reader.Read();
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string where = error is JsonException { LineNumber: { } line }
                ? $"{file}, line {line + 1}"
                : lines.At(reader.TokenStartIndex);
            throw new InputException(
                where,
                $"This is not valid JSON: {error.Message.Split(" LineNumber:")[0].Split(" Expected the input")[0]}",
                "Check commas, quotation marks and brackets on this line and the one before; write \\ in a path as /."
            );
        }
    }

    /// <summary>This object, once it is known to have no other keys than these.</summary>
    public ConfigNode Allow(params string[] keys) =>
        Members.FirstOrDefault(member => !keys.Contains(member.Key)) is { } stray
            ? throw new InputException(
                stray.Where,
                $"The key '{Names.Shorten(stray.Key)}' is unknown.",
                Names.Suggest(stray.Key, keys)
            )
            : this;

    public ConfigNode Require(string key) =>
        this[key]
        ?? throw new InputException(
            Where,
            $"The key '{key}' is missing.",
            "Add it; fit-config.schema.json lists every key."
        );

    public int Integer(int least, int most = int.MaxValue) =>
        Number >= least && Number <= most && Number == Math.Floor(Number)
            ? (int)Number
            : throw Wrong($"a whole number from {least} to {most}");

    public double Positive() => Number > 0 ? Number : throw Wrong("a number above 0");

    public string Choice(params IEnumerable<string> choices) =>
        choices.Contains(Text)
            ? Text
            : throw new InputException(
                Where,
                $"'{Names.Shorten(Text)}' is not a choice for '{Key}'.",
                Names.Suggest(Text, choices)
            );

    public T Choice<T>()
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(value => Results.ResultJson.Word(value));
        return words[Choice(words.Keys)];
    }

    /// <summary>
    /// For a setting that is a word, or an object with that word under <paramref name="key"/>: the object either way.
    /// </summary>
    public ConfigNode Expanded(string key) =>
        Kind == JsonValueKind.Object
            ? this
            : new ConfigNode(Where, Key, JsonValueKind.Object) { Children = [this with { Key = key }] };

    /// <summary>This object with one member replaced, added or, given null, removed.</summary>
    public ConfigNode With(string key, ConfigNode? value) =>
        this with
        {
            Children =
            [
                .. Members.Where(member => member.Key != key),
                .. value is null ? [] : (ConfigNode[])[value with { Key = key }],
            ],
        };

    /// <summary>Other text in this node's place.</summary>
    public ConfigNode WithText(string text) => new(Where, Key, JsonValueKind.String) { Scalar = text };

    /// <summary>Runs an action, and places any fault that has no place of its own here.</summary>
    public T Placed<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error) when (error.Where is null)
        {
            throw error.At(Where);
        }
    }

    public JsonNode? ToJson() =>
        Kind switch
        {
            JsonValueKind.Object => new JsonObject(
                Children.Select(member => KeyValuePair.Create(member.Key, member.ToJson()))
            ),
            JsonValueKind.Array => new JsonArray([.. Children.Select(item => item.ToJson())]),
            JsonValueKind.String => Scalar,
            JsonValueKind.Number => Number,
            JsonValueKind.Null => null,
            _ => Flag,
        };

    public InputException Wrong(string expected) =>
        new(Where, $"The value of '{Key}' is not of the right kind.", $"Write {expected}.");

    private static ConfigNode Read(ref Utf8JsonReader reader, string key, LineCounter lines)
    {
        string where = lines.At(reader.TokenStartIndex);
        JsonTokenType token = reader.TokenType;
        List<ConfigNode> children = [];
        HashSet<string> keys = [];
        while (
            token is JsonTokenType.StartObject or JsonTokenType.StartArray
            && reader.Read()
            && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray)
        )
        {
            string name = key;
            if (token == JsonTokenType.StartObject)
            {
                name = reader.GetString()!;
                _ = keys.Add(name)
                    ? reader.Read()
                    : throw new InputException(
                        lines.At(reader.TokenStartIndex),
                        $"The key '{Names.Shorten(name)}' is given twice.",
                        "Keep one."
                    );
            }

            children.Add(Read(ref reader, name, lines));
        }

        return token switch
        {
            JsonTokenType.StartObject or JsonTokenType.StartArray => new(
                where,
                key,
                token == JsonTokenType.StartObject ? JsonValueKind.Object : JsonValueKind.Array
            )
            {
                Children = children,
            },
            JsonTokenType.String => new(where, key, JsonValueKind.String) { Scalar = reader.GetString()! },
            JsonTokenType.Number => new(where, key, JsonValueKind.Number)
            {
                Scalar = Encoding.UTF8.GetString(reader.ValueSpan),
            },
            _ => new(
                where,
                key,
                token == JsonTokenType.True ? JsonValueKind.True
                    : token == JsonTokenType.False ? JsonValueKind.False
                    : JsonValueKind.Null
            ),
        };
    }

    private sealed class LineCounter(byte[] bytes, string file)
    {
        private int line = 1,
            counted;

        public string At(long position)
        {
            line += bytes.AsSpan(counted, Math.Max(0, (int)position - counted)).Count((byte)'\n');
            counted = Math.Max(counted, (int)position);
            return $"{file}, line {line}";
        }
    }
}
