# Runs the config's schedules and the API. Replicas share ticks and requests through PostgreSQL.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tidemark
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: tidemark}
  template:
    metadata:
      labels: {app.kubernetes.io/name: tidemark}
    spec:
      automountServiceAccountToken: false
      # A Service named tidemark would otherwise put TIDEMARK_* variables in the pod.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: tidemark
          image: registry.example.com/tidemark:1
          args: [serve, --config, /etc/tidemark/tidemark.yaml]
          ports:
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /v1/healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /v1/healthz, port: http}
            periodSeconds: 5
          envFrom:
            - secretRef: {name: tidemark}
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {memory: 512Mi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/tidemark, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: tidemark}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: tidemark
spec:
  selector: {app.kubernetes.io/name: tidemark}
  ports:
    - {name: http, port: 8080, targetPort: http}
