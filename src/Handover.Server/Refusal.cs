using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace Handover.Server;

/// <summary>The server's "no". Where it concerns a field, the message begins with that field's path and the details repeat it.</summary>
internal sealed class Refusal : RpcException
{
    // The message travels in a header, twice, and clients take only some kilobytes of headers.
    private const int MaxMessageLength = 600;
    private const int MaxQuotedLength = 64;

    /// <param name="complaint">What follows the field's path, such as "is 91; it must be between -90 and 90".</param>
    public Refusal(StatusCode code, string field, string complaint)
        : base(new(code, Sentence(field, complaint)), Details(code, field, complaint), Sentence(field, complaint)) =>
        (Field, Complaint) = (field, complaint);

    public Refusal(StatusCode code, string message)
        : this(code, "", message)
    {
    }

    public string Field { get; }

    public string Complaint { get; }

    /// <summary>It is about the call as a whole, whichever field was being read.</summary>
    public bool IsOfCall { get; init; }

    public static Refusal Invalid(string field, string complaint) => new(StatusCode.InvalidArgument, field, complaint);

    /// <param name="flag">The flag of <c>handover serve</c> that sets the limit.</param>
    public static Refusal PastLimit(string field, string amount, long limit, string flag) =>
        new(StatusCode.ResourceExhausted, field, string.Create(CultureInfo.InvariantCulture, $"{amount}; the server's limit is {limit} ({flag})"));

    /// <summary>Users' text, made short and safe to stand in one line.</summary>
    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(Shorten(text, MaxQuotedLength), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>The same refusal, as seen from the message that holds the field.</summary>
    public Refusal Within(string parent) =>
        IsOfCall ? this : new(StatusCode, Field.Length == 0 ? parent : $"{parent}.{Field}", Complaint);

    private static string Sentence(string field, string complaint) =>
        Shorten(field.Length == 0 ? complaint : $"{field} {complaint}", MaxMessageLength);

    private static string Shorten(string text, int length) =>
        text.Length <= length ? text : string.Concat(text.AsSpan(0, char.IsLowSurrogate(text[length]) ? length - 1 : length), "...");

    private static Metadata Details(StatusCode code, string field, string complaint)
    {
        var status = new Google.Rpc.Status { Code = (int)code, Message = Sentence(field, complaint) };
        if (field.Length > 0 || code is StatusCode.InvalidArgument or StatusCode.ResourceExhausted)
        {
            var violation = new BadRequest.Types.FieldViolation { Field = field, Description = status.Message };
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { violation } }));
        }

        return status.ToRpcException().Trailers;
    }
}
