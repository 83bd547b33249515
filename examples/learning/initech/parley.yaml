org: { id: initech }
http: { port: 8423 }
joint_compute:
  jobs:
    failures: &job
      kind: learning
      parties: [acme, globex, initech]
      coordinator: acme
      length: 4 # a bias, and a weight for each feature
      rounds: 3
      tool: train_failures
    failures_private:
      <<: *job
      rounds: 6
      privacy: { dataset: pumps, epsilon: 3, clip: 2 }
  datasets:
    pumps: { epsilon: 3, delta: 0.00001 }
  logistic_regression:
    train_failures:
      csv: pumps.csv
      label: failed
      features: { age_years: [0, 20], temperature_c: [20, 100], vibration_mm_s: [0, 12] }
      learning_rate: 4
slim_bridge:
  slim_endpoint: http://127.0.0.1:46357
  reconnect_interval: 500ms
  max_reconnect_attempts: 60
