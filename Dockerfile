FROM python:3.11-slim

COPY pyproject.toml README.md LICENSE /source/
COPY haztrace /source/haztrace
RUN pip install --no-cache-dir /source \
    && rm -r /source \
    && useradd --create-home --uid 10001 haztrace \
    && install -d -o haztrace -m 700 /data

USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s --retries=5 \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8501, timeout=8); c.request('GET', '/_stcore/health'); raise SystemExit(c.getresponse().status != 200)"]

# It refuses to start unless HAZTRACE_ACCOUNTS or the HAZTRACE_OIDC_ settings make people sign in.
CMD ["haztrace", "serve", "--address", "0.0.0.0", "--port", "8501"]
