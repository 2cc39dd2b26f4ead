# All of ../kubernetes, on MinIO and Redis of its own. The secrets come first: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: biosweep
resources: [../kubernetes, s3.yaml, redis.yaml, network.yaml]

configMapGenerator:
  - name: biosweep
    behavior: merge
    literals:
      - BIOSWEEP_STORAGE=s3://biosweep
      # With an S3 server of your own, give its URL here and take s3.yaml out above.
      - AWS_ENDPOINT_URL=http://biosweep-s3:9000
