# From the repository's root: docker build -f deploy/Dockerfile -t biosweep:1.0.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages dotnet publish client -c Release -o /app

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
# ML.NET's native code needs OpenMP.
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV PATH=/app:$PATH HOME=/tmp
WORKDIR /tmp
# The base image's unprivileged user, by number so that Kubernetes can tell that it is not root.
USER 1654
EXPOSE 5380 8080 11111 30000
ENTRYPOINT ["biosweep"]
CMD ["--help"]
