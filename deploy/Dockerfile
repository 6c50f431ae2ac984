# From the checkout's root:  docker build -f deploy/Dockerfile -t expgrid --build-arg IMAGES=<prefix> .
# IMAGES is the prefix under which your registry has Microsoft's .NET images sdk and aspnet.
ARG IMAGES=dotnet
FROM ${IMAGES}/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

FROM ${IMAGES}/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /results && chown app /results
USER app
ENTRYPOINT ["/app/expgrid"]
