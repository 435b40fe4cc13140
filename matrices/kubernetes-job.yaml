# One run, spread over the pods of an Indexed Job. It needs Kubernetes 1.29 or later; see docs/matrices.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: flushcheck
data:
  matrix.yaml: |
    orms: [mikro-orm, typeorm, hibernate, eclipselink, openjpa, sqlalchemy]
    databases: [sqlite, postgres, mariadb]
    seed: 1
    cases: 4000
    # The default goes by the cores that Node sees, which may be the whole machine's.
    jobs: 2
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: flushcheck-results
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 2Gi
---
apiVersion: batch/v1
kind: Job
metadata:
  name: flushcheck
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  # With a limit for the whole Job, one failing shard would stop the others.
  backoffLimitPerIndex: 1
  podFailurePolicy:
    rules:
      # Bad input fails every shard, on every try.
      - action: FailJob
        onExitCodes: { operator: In, values: [2] }
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000 }
      containers:
        - name: shard
          image: OWNER/flushcheck
          workingDir: /results
          env:
            # A pod cannot read its Job's `completions`, so keep the two equal.
            - { name: SHARDS, value: "4" }
            - { name: CONFIG, value: /config/matrix.yaml }
          args:
            - sh
            - -c
            - |
              index=$((JOB_COMPLETION_INDEX + 1))
              exec flushcheck run --config "$CONFIG" --shard "$index/$SHARDS" --out "shard-$index"
          resources:
            requests: { cpu: "2", memory: 4Gi }
            limits: { memory: 4Gi }
          volumeMounts:
            - { name: config, mountPath: /config, readOnly: true }
            - { name: results, mountPath: /results }
      volumes:
        - { name: config, configMap: { name: flushcheck } }
        - { name: results, persistentVolumeClaim: { claimName: flushcheck-results } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: flushcheck-merge
spec:
  # One Job cannot wait for another, so this one is resumed when the shards have ended.
  suspend: true
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000 }
      containers:
        - name: merge
          image: OWNER/flushcheck
          workingDir: /results
          args: [sh, -c, "exec flushcheck merge shard-*/results.json --out merged"]
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          volumeMounts:
            - { name: results, mountPath: /results }
      volumes:
        - { name: results, persistentVolumeClaim: { claimName: flushcheck-results } }
