using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Reflection.V1;

namespace Handover.Server.Services;

/// <summary>
/// Makes reflection offer the types of a refusal's details, without which grpcurl cannot print them. The library offers
/// only what the services' protos import, and an import of google/rpc would break plain generated stubs.
/// </summary>
internal sealed class ErrorDetailReflection : Interceptor
{
    private static readonly FileDescriptor[] Files = [BadRequest.Descriptor.File, Google.Rpc.Status.Descriptor.File];

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        continuation(requestStream, new Answers<TRequest, TResponse>(requestStream, responseStream), context);

    private static FileDescriptor? Find(ServerReflectionRequest request) => Files.SelectMany(WithImports).FirstOrDefault(file =>
        file.Name == request.FileByFilename || file.MessageTypes.Any(type => type.FullName == request.FileContainingSymbol));

    private static IEnumerable<FileDescriptor> WithImports(FileDescriptor file) =>
        [file, .. file.Dependencies.SelectMany(WithImports)];

    // Versions v1 and v1alpha of the protocol have the same bytes.
    private sealed class Answers<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requests, IServerStreamWriter<TResponse> responses)
        : IServerStreamWriter<TResponse>
    {
        public WriteOptions? WriteOptions { get => responses.WriteOptions; set => responses.WriteOptions = value; }

        public Task WriteAsync(TResponse message)
        {
            var request = ServerReflectionRequest.Parser.ParseFrom(((IMessage)requests.Current!).ToByteArray());
            if (Find(request) is not { } file)
            {
                return responses.WriteAsync(message);
            }

            var found = new ServerReflectionResponse
            {
                OriginalRequest = request,
                FileDescriptorResponse = new() { FileDescriptorProto = { WithImports(file).Select(one => one.SerializedData) } },
            };
            return responses.WriteAsync((TResponse)((IMessage)message!).Descriptor.Parser.ParseFrom(found.ToByteArray()));
        }
    }
}
