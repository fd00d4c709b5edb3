model FlatsInBuildings "A mixing valve behind an instantaneous heater"
  // Write and open the library first: dhw-fmu modelica -o DHW
  // Demand drives the mixing valve of Buildings, which has two inlets.
  package Medium = Buildings.Media.Water;
  parameter Modelica.Units.SI.MassFlowRate m_flow_nominal = 1 "About the peak flow";
  DHW.Demand demand(preset=DHW.Preset.flats, households=12);
  Buildings.Fluid.Sources.Boundary_pT mains(
    redeclare package Medium = Medium, use_T_in=true, nPorts=2);
  Buildings.Fluid.HeatExchangers.Heater_T heater(
    redeclare package Medium = Medium, m_flow_nominal=m_flow_nominal, dp_nominal=0);
  Buildings.DHC.Loads.HotWater.ThermostaticMixingValve valve(
    redeclare package Medium = Medium, mMix_flow_nominal=m_flow_nominal);
equation
  heater.TSet = 333.15;
  valve.yMixSet = demand.m_flow/m_flow_nominal;
  connect(demand.TTap, valve.TMixSet);
  connect(demand.TCold, mains.T_in);
  connect(mains.ports[1], heater.port_a);
  connect(heater.port_b, valve.port_hot);
  connect(mains.ports[2], valve.port_col);
  annotation (experiment(StopTime=604800, Interval=60, Tolerance=1e-6));
end FlatsInBuildings;
