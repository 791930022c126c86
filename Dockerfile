# docker build -t handover .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# For npm, with which the build fetches the coastlines of the report's map.
COPY --from=node:22-slim /usr/local /usr/local
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props README.md ./
COPY protos protos
COPY clients/csharp clients/csharp
COPY src src
RUN dotnet publish src/Handover.Cli --use-current-runtime --no-self-contained --output /app -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The base image's unprivileged user, by number so that Kubernetes can check runAsNonRoot.
USER 1654
EXPOSE 50051 8080
ENTRYPOINT ["dotnet", "/app/handover.dll", "serve"]
CMD ["--host", "0.0.0.0", "--tokens-file", "/run/secrets/tokens"]
