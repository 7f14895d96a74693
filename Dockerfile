# This file has not been built. Only the files that it copies have been tried, outside a container.

# The full image has the compiler that better-sqlite3 needs where it has no prebuilt binary.
FROM node:20-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
# Campaigns read the calling rules from here.
COPY --from=build /app/docs/calling-rules.yaml docs/
COPY --from=build /app/flows flows
RUN install -d -o node -g node -m 700 .wordscript
USER node
VOLUME /app/.wordscript
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
# Node is the first process, so SIGTERM reaches it.
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["serve"]
