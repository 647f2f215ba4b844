# The keys that the pods expect. docs/kubernetes.md makes the real Secret with kubectl.
apiVersion: v1
kind: Secret
metadata:
  name: tidemark
stringData:
  TIDEMARK_DATABASE: postgres://tidemark:PASSWORD@postgres/warehouse?sslmode=verify-full
  TIDEMARK_API_TOKEN: REPLACE-WITH-A-LONG-RANDOM-TOKEN
  ERP_CLIENT_SECRET: REPLACE-WITH-THE-CLIENT-SECRET
