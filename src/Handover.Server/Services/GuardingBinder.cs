using System.Buffers;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Handover.Server.Memory;
using Handover.Server.Replies;

namespace Handover.Server.Services;

/// <summary>
/// Binds a service's methods so that each request is admitted before it is parsed, and an <see cref="EncodedReply"/> is
/// sent as it is. gRPC has no other hook between a message and its bytes, which is why the endpoints name their own
/// <c>BindService</c>.
/// </summary>
internal sealed class GuardingBinder(ServiceBinderBase binder) : ServiceBinderBase
{
    public static MessageDescriptor DescriptorOf<T>() => ((IMessage)Activator.CreateInstance<T>()!).Descriptor;

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) =>
        binder.AddMethod(Guard(method), handler);

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, ServerStreamingServerMethod<TRequest, TResponse>? handler) =>
        binder.AddMethod(Guard(method), handler);

    public override void AddMethod<TRequest, TResponse>(Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) =>
        binder.AddMethod(Guard(method), handler);

    private static Method<TRequest, TResponse> Guard<TRequest, TResponse>(Method<TRequest, TResponse> method)
    {
        var type = DescriptorOf<TRequest>();
        var requests = new Marshaller<TRequest>(method.RequestMarshaller.ContextualSerializer, Parse);
        var responses = new Marshaller<TResponse>(Serialize, method.ResponseMarshaller.ContextualDeserializer);
        return new(method.Type, method.ServiceName, method.Name, requests, responses);

        void Serialize(TResponse response, SerializationContext context)
        {
            if (EncodedReply.TakeBytesOf((IMessage)response!) is not { } pieces)
            {
                method.ResponseMarshaller.ContextualSerializer(response, context);
                return;
            }

            context.SetPayloadLength(checked((int)Parts.LengthOf(pieces)));
            var output = context.GetBufferWriter();
            foreach (var piece in pieces)
            {
                output.Write(piece);
            }

            context.Complete();
        }

        TRequest Parse(DeserializationContext context)
        {
            var bytes = context.PayloadAsReadOnlySequence();
            using var work = RequestMemory.Current.ReserveAhead(bytes, type);
            RequestMemory.Current.Admit(bytes, type);
            try
            {
                return method.RequestMarshaller.ContextualDeserializer(context);
            }
            catch (InvalidProtocolBufferException e)
            {
                throw Refusal.Invalid("", $"the request is not a {type.Name}: {e.Message}");
            }
        }
    }
}
