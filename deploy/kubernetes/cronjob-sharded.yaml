# Shares the jobs among three pods. Change completions, parallelism and the /3 together.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: tidemark-sharded
spec:
  schedule: "*/5 * * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 240
  jobTemplate:
    spec:
      # A run that meets this deadline, or fails, is resumed by the next tick.
      activeDeadlineSeconds: 3600
      completionMode: Indexed
      completions: 3
      parallelism: 3
      # One failing shard does not stop the others.
      backoffLimitPerIndex: 0
      template:
        spec:
          restartPolicy: Never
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
              args: [run, --config, /etc/tidemark/tidemark.yaml, --shard, $(SHARD)/3]
              env:
                - name: SHARD
                  valueFrom:
                    fieldRef: {fieldPath: "metadata.annotations['batch.kubernetes.io/job-completion-index']"}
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
