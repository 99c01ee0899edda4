# Every service gets these, and the keys of the secret `bellows`, as environment variables.
apiVersion: v1
kind: ConfigMap
metadata:
  name: bellows
data:
  BELLOWS_BOOTSTRAP_SERVERS: kafka:9092
  BELLOWS_REGISTRY_URL: http://schema-registry:8081
  BELLOWS_PARTITIONS: "12"
  # Probes come from outside the pod. This address needs BELLOWS_HTTP_TOKEN from the secret.
  BELLOWS_HTTP_HOST: 0.0.0.0
  BELLOWS_HTTP_PORT: "8080"
