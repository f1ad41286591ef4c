# Stored figures that were wrong, by release, with their right values. docs/compatibility.md has the faults.
"1.0":
  - reason: >-
      Diffracted paths now pass through walls and tiles, a tile's shadow no longer deletes a path, and the remainder's
      taps follow the 40 exact paths.
    figures:
      link:
        cir_a.npy.shape.4: {at_least: 40}
        cir_tau.npy.shape.2: {at_least: 40}
  - reason: >-
      The strongest path reflects 0.25 m from a tile, which now takes its own aperture's field from it.
    figures:
      link:
        links.json.links.0.paths.0.power_dbm: -75.5548
        links.json.links.0.paths.0.phase_deg: -23.0898
  - reason: >-
      The screen's thickness counted twice in the phase of each path through it. The strongest path changed too.
    figures:
      link:
        links.json.links.0.coherent_dbm: -72.7132
        links.json.links.0.response.coherent_dbm.0: -74.0507
        links.json.links.0.response.coherent_dbm.1: -72.7132
        links.json.links.0.response.coherent_dbm.2: -71.2967
        links.json.links.0.response.phase_deg.0: 152.1024
        links.json.links.0.response.phase_deg.1: -9.8247
        links.json.links.0.response.phase_deg.2: 147.2341
  - reason: >-
      The sum of powers now adds a tile's mirror beam to the wall's reflection beside it as a field.
    figures:
      link:
        links.json.links.0.incoherent_dbm: -72.9484
        links.json.links.0.snr_db: 9.0165
        links.json.links.0.sinr_db: 9.0165
        links.json.links.0.rate_mbps: 633.1361
  - reason: >-
      The sum of powers now adds a ray to its own diffraction as a field, which lowers the cells along the screen's
      shadow boundary. The screen's edge also diffracts by what the screen transmits, with its phase corrected.
    figures:
      study:
        none/summary.json.median_dbm: -69.7037
        summary.json.variants.0.median_dbm: -69.7037
        summary.json.variants.0.median_sinr_db: 15.2611
        summary.json.variants.0.median_rate_mbps: 1022.3988
  - reason: >-
      Both of those sums changed, and the tiles' shadows are fields.
    figures:
      map:
        summary.json.median_dbm: -69.511
      study:
        summary.json.variants.1.median_dbm: -69.6249
        summary.json.variants.1.median_sinr_db: 15.34
        summary.json.variants.1.p5_sinr_db: 8.8696
        summary.json.variants.1.median_rate_mbps: 1027.4824
        summary.json.variants.1.p5_rate_mbps: 624.4793
        summary.json.variants.1.median_gain_db: 0.0788
        summary.json.variants.1.regions.0.coverage_fraction: 0.1333
        summary.json.variants.1.regions.0.p5_rate_mbps: 544.4353
        summary.json.variants.1.regions.0.coverage_gain: 0.0333
        summary.json.variants.2.median_dbm: -66.511
        summary.json.variants.2.p5_dbm: -73.3824
        summary.json.variants.2.median_sinr_db: 18.4539
        summary.json.variants.2.p5_sinr_db: 11.5825
        summary.json.variants.2.median_rate_mbps: 1230.1387
        summary.json.variants.2.p5_rate_mbps: 788.9473
        summary.json.variants.2.median_gain_db: 3.1927
        summary.json.variants.2.regions.0.coverage_fraction: 0.5
        summary.json.variants.2.regions.0.median_dbm: -70.1747
        summary.json.variants.2.regions.0.p5_dbm: -74.7981
        summary.json.variants.2.regions.0.median_sinr_db: 14.7902
        summary.json.variants.2.regions.0.p5_sinr_db: 10.1667
        summary.json.variants.2.regions.0.median_rate_mbps: 992.0936
        summary.json.variants.2.regions.0.p5_rate_mbps: 702.5491
        summary.json.variants.2.regions.0.coverage_gain: 0.4
        summary.json.variants.2.regions.0.median_gain_db: 3.3834
  - reason: >-
      Links by way of a tile were not the same backwards in its side lobes, and its elements lost power at their steps.
    figures:
      study:
        summary.json.variants.1.p5_rate_mbps: 625.1373
        summary.json.variants.1.ris_mean_dbm: -90.7342
        summary.json.variants.1.regions.0.p5_sinr_db: 7.4562
        summary.json.variants.1.regions.0.ris_mean_dbm: -87.0782
  - reason: >-
      Elements now have a pattern on both sides, and their reflected fraction is the integral of the far field.
    figures:
      pattern scene.yaml:
        pattern.json.ris.1.reflected_fraction: 0.7777
        pattern.json.ris.1.pattern.rcs_dbsm.0: -208.6964
        pattern.json.ris.1.pattern.rcs_dbsm.1: -74.1474
        pattern.json.ris.1.pattern.rcs_dbsm.2: -71.1371
"1.1":
  - reason: >-
      Links by way of a tile were not the same backwards in its side lobes.
    figures:
      study office.yaml:
        summary.json.variants.1.ris_mean_dbm: -108.3426
        summary.json.variants.1.floors.0.ris_mean_dbm: -106.6477
        summary.json.variants.1.floors.1.ris_mean_dbm: -121.7847
        summary.json.variants.1.median_sinr_db: 12.0573
        summary.json.variants.1.median_rate_mbps: 409.2511
  - reason: >-
      Elements were flat pieces of mirror, which lost power at every turn. They are now antennas.
    figures:
      route:
        route.json.routes.0.fixed_dbm.2: -71.0691
        route.json.routes.0.tracking_dbm.0: -64.7420
        route.json.routes.0.tracking_dbm.2: -68.7267
  - reason: >-
      A path ended abruptly at the end of an edge, or behind a second one, and the error did not say so.
    figures:
      map town.yaml:
        summary.json.p95_error_db: 0.0399
      calibrate town.yaml:
        summary.json.values.0.after: {about: -3.292, within: 0.063}
        summary.json.values.0.error: {about: 0.8122, within: 0.02}
