# Two nodes and their Redis. Build the image, put it where the cluster can pull it, name it below, and then:
#
#   openssl rand -hex 24 > tokens
#   kubectl create secret generic handover --from-file=tokens
#   kubectl apply -f kubernetes.yaml
#
# Kubernetes' gRPC probes cannot speak TLS, so end TLS at an ingress, or change them to tcpSocket. The ingress must allow
# bodies of 256 MiB for JSON, and of any size and length of time for gRPC. Where pods have only IPv6, make --host "::".
apiVersion: apps/v1
kind: Deployment
metadata:
  name: handover
spec:
  replicas: 2
  selector:
    matchLabels: { app: handover }
  template:
    metadata:
      labels: { app: handover }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 90 # --drain-timeout-s, and then the runs' snapshots.
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654 # The image's user, who reads the tokens through this group.
      containers:
        - name: handover
          image: handover:0.1.0
          args: [--host, 0.0.0.0, --tokens-file, /run/secrets/tokens, --cluster, "handover-redis:6379", --node-address, "[$(POD_IP)]:11111"]
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: http, containerPort: 8080 }
            - { name: nodes, containerPort: 11111 }
          startupProbe: { grpc: { port: 50051, service: liveness }, periodSeconds: 2, failureThreshold: 60 }
          readinessProbe: { grpc: { port: 50051 }, periodSeconds: 5, timeoutSeconds: 3 }
          livenessProbe: { grpc: { port: 50051, service: liveness }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6 }
          # A node admits work by the memory that this gives it.
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tokens, mountPath: /run/secrets, readOnly: true }
      volumes:
        - name: tokens
          secret: { secretName: handover, defaultMode: 0440 }
---
apiVersion: v1
kind: Service
metadata:
  name: handover
spec:
  selector: { app: handover }
  ports:
    - { name: grpc, port: 50051, appProtocol: kubernetes.io/h2c }
    - { name: http, port: 8080 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: handover-redis
spec:
  serviceName: handover-redis
  selector:
    matchLabels: { app: handover-redis }
  template:
    metadata:
      labels: { app: handover-redis }
    spec:
      containers:
        - name: redis
          image: redis:7
          # Half of its memory, because rewriting its log can take as much again.
          args: [--appendonly, "yes", --appendfsync, always, --maxmemory, 1gb, --maxmemory-policy, noeviction]
          readinessProbe: { exec: { command: [redis-cli, ping] } }
          resources:
            requests: { cpu: 250m, memory: 2Gi }
            limits: { cpu: "1", memory: 2Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 5Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: handover-redis
spec:
  selector: { app: handover-redis }
  ports:
    - { name: redis, port: 6379 }
---
# Redis and the port between nodes take no tokens, so only the nodes may reach them.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: handover
spec:
  podSelector:
    matchExpressions:
      - { key: app, operator: In, values: [handover, handover-redis] }
  ingress:
    - ports: [{ port: 50051 }, { port: 8080 }]
    - from: [{ podSelector: { matchLabels: { app: handover } } }]
      ports: [{ port: 11111 }, { port: 6379 }]
