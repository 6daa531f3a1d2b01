using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>The format of result.json. Every number is written so that it reads back to the same double.</summary>
public static class ResultJson
{
    private static readonly JsonSerializerOptions Compact = Options(ResultContext.Default);

    private static readonly JsonSerializerOptions Indented = new(Compact)
    {
        WriteIndented = true,
        NewLine = "\n",
        Converters =
        {
            new OneLine<RowResult>("\n    "),
            new OneLine<IReadOnlyList<TracePoint>>(""),
            new OneLine<IReadOnlyList<double>>(""),
            new OneLine<IReadOnlyList<double?>>(""),
            new OneLine<IReadOnlyList<int>>(""),
        },
    };

    // Generated readers reset a property that the file lacks; reflection leaves it at its default, which older files
    // rely on.
    private static readonly Lazy<JsonSerializerOptions> Reading = new(() => Options(new DefaultJsonTypeInfoResolver()));

    /// <summary>Writes a result.</summary>
    public static void Write(Stream stream, FitResult result)
    {
        JsonSerializer.Serialize(stream, result, Indented);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes a change report, in the same style.</summary>
    public static void Write(Stream stream, FitChange change) => JsonSerializer.Serialize(stream, change, Indented);

    /// <summary>Reads a result of this or any earlier format, in UTF-8, UTF-16 or UTF-32.</summary>
    /// <param name="name">What to call it in a message.</param>
    /// <exception cref="InputException">It is not a result, or one from a newer version.</exception>
    public static FitResult Read(Stream stream, string name)
    {
        try
        {
            FitResult result = Deserialize(stream) ?? throw new JsonException("It is null.");
            return result.FormatVersion <= FitResult.CurrentFormat
                ? result
                : throw new InputException(
                    name,
                    $"The result has format {result.FormatVersion}, from a newer solfit.",
                    "Update solfit."
                );
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber + 1}",
                $"This is not a solfit result. {error.Message.Split(" Path: ")[0]}",
                "Name a result.json that a fit wrote."
            );
        }
    }

    /// <summary>
    /// The word that files and messages use for a value of one of the engine's enumerations, such as "not-converged".
    /// </summary>
    public static string Word(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static FitResult? Deserialize(Stream stream)
    {
        if (!stream.CanSeek)
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            return Deserialize(copy);
        }

        // A byte-order mark becomes that of UTF-8, which the parser skips.
        Encoding encoding = JsonEncoding.Detect(stream);
        using Stream? transcoded =
            encoding is UTF8Encoding
                ? null
                : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8, leaveOpen: true);
        return JsonSerializer.Deserialize<FitResult>(transcoded ?? stream, Reading.Value);
    }

    private static JsonSerializerOptions Options(IJsonTypeInfoResolver resolver) =>
        new()
        {
            TypeInfoResolver = resolver,
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters =
            {
                new ConditionsConverter(),
                Words<FitStatus>(),
                Words<Role>(),
                Words<ObservationKind>(),
                Words<ColumnRole>(),
                Words<Standing>(),
                Words<ResidualKind>(),
                Words<LossKind>(),
                Words<BracketTreatment>(),
                Words<Averaging>(),
                Words<Resampling>(),
                Words<BandSource>(),
            },
        };

    private static JsonStringEnumConverter<T> Words<T>()
        where T : struct, Enum => new(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);

    private sealed class OneLine<T>(string lead) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteRawValue(lead + JsonSerializer.Serialize(value, Compact), skipInputValidation: true);
    }

    // An object of numbers. A row on the boiling curve also has "P = sat": true, which no condition can be named.
    private sealed class ConditionsConverter : JsonConverter<Conditions>
    {
        private const string Saturated = "P = sat";

        public override Conditions Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            JsonElement element = JsonElement.ParseValue(ref reader);
            return
                element.ValueKind == JsonValueKind.Object
                && element.EnumerateObject().All(p => p.Name == Saturated || p.Value.ValueKind == JsonValueKind.Number)
                ? new(
                    element
                        .EnumerateObject()
                        .Where(p => p.Name != Saturated)
                        .Select(p => KeyValuePair.Create(p.Name, p.Value.GetDouble())),
                    element.TryGetProperty(Saturated, out _)
                )
                : throw new JsonException("Conditions must be an object of numbers.");
        }

        public override void Write(Utf8JsonWriter writer, Conditions value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (var (name, number) in value)
            {
                writer.WriteNumber(name, number);
            }

            if (value.IsSaturated)
            {
                writer.WriteBoolean(Saturated, true);
            }

            writer.WriteEndObject();
        }
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(FitResult))]
[JsonSerializable(typeof(FitChange))]
internal sealed partial class ResultContext : JsonSerializerContext;
