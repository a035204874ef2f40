# One image for all three services; the command picks one. Build it from the top of the repository:
#   docker build -f infra/Dockerfile -t solvers .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
# Code that is compiled ahead of time makes a new replica ready in a fraction of the time.
RUN infra/publish-services /app --use-current-runtime -p:PublishReadyToRun=true

FROM mcr.microsoft.com/dotnet/aspnet:10.0
ENV MASSTRANSIT_USAGE_TELEMETRY=false
COPY --from=build /app /app
USER $APP_UID
EXPOSE 8080
CMD ["dotnet", "/app/Solvers.Results.dll"]
