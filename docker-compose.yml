# Neo4j and the dashboards for a team. docs/access.md says what to put in .env.
services:
  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    init: true
    # The image's own start takes a password that begins with "-" for an option, so such a password is set here.
    entrypoint:
      - bash
      - -ec
      - |
        password="$${NEO4J_AUTH#*/}"
        if [[ "$$password" == -* ]]; then
          neo4j-admin dbms set-initial-password -- "$$password"
          chown -R neo4j:neo4j /data /logs
          unset NEO4J_AUTH
        fi
        exec /startup/docker-entrypoint.sh neo4j
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Put NEO4J_PASSWORD in .env, with 8 characters or more and no slash}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_http_enabled: "false"
      NEO4J_server_memory_heap_max__size: 2g
    networks: [database]
    volumes:
      - journal:/data
    healthcheck:
      test: ["CMD-SHELL", 'NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell -u neo4j "RETURN 1"']
      interval: 15s
      timeout: 20s
      start_period: 60s
      retries: 10

  dashboards:
    build: .
    restart: unless-stopped
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      HAZTRACE_LOG: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Put NEO4J_PASSWORD in .env}
      HAZTRACE_ADMINISTRATOR: ${HAZTRACE_ADMINISTRATOR:?Put HAZTRACE_ADMINISTRATOR, the first person to sign in, in .env}
      HAZTRACE_URL: ${HAZTRACE_URL:-http://localhost:8501}
      # For OpenID Connect, set this to nothing in .env, and fill in those below.
      HAZTRACE_ACCOUNTS: ${HAZTRACE_ACCOUNTS-/data/accounts.json}
      HAZTRACE_OIDC_ISSUER: ${HAZTRACE_OIDC_ISSUER:-}
      HAZTRACE_OIDC_CLIENT_ID: ${HAZTRACE_OIDC_CLIENT_ID:-}
      HAZTRACE_OIDC_CLIENT_SECRET: ${HAZTRACE_OIDC_CLIENT_SECRET:-}
      HAZTRACE_OIDC_CLAIM: ${HAZTRACE_OIDC_CLAIM:-email}
      HAZTRACE_OIDC_SCOPE: ${HAZTRACE_OIDC_SCOPE:-}
      HAZTRACE_OIDC_PROMPT: ${HAZTRACE_OIDC_PROMPT-select_account}
    ports:
      - ${HAZTRACE_PUBLISH:-127.0.0.1:8501}:8501
    networks: [database, default]
    volumes:
      - accounts:/data
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

networks:
  database:
    internal: true

volumes:
  journal:
  accounts:
