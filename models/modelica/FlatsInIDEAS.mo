model FlatsInIDEAS "A stratified store with a heating rod"
  // Write and open the library first: dhw-fmu modelica -o DHW
  // Tap takes the place of IDEAS.Fluid.Taps.TapProfile.
  package Medium = IDEAS.Media.Water;
  DHW.Tap tap(redeclare package Medium = Medium, preset=DHW.Preset.flats, households=12);
  IDEAS.Fluid.Storage.Stratified store(
    redeclare package Medium = Medium, m_flow_nominal=1, VTan=1, hTan=2, dIns=0.1, nSeg=5,
    T_start=333.15);
  IDEAS.Fluid.Sources.Boundary_pT mains(redeclare package Medium = Medium, nPorts=1);
  Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow rod;
equation
  rod.Q_flow = 20000*max(0, min(1, (333.15 - rod.port.T)/2));
  connect(rod.port, store.heaPorVol[4]);
  connect(store.port_a, tap.port_a);
  connect(tap.port_b, store.port_b);
  connect(mains.ports[1], store.port_b);
  annotation (experiment(StopTime=604800, Interval=60, Tolerance=1e-6));
end FlatsInIDEAS;
