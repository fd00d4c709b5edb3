model DrawsForBESMod "A hot-water subsystem for BESMod"
  // Write and open the library first: dhw-fmu modelica -o DHW
  // Choose this model in your building energy system with: redeclare DrawsForBESMod DHW
  // In OpenModelica, also set its use_openModelica = true.
  // Inside a BESMod system the name DHW means the subsystem, so write .DHW.Preset.flats there.
  //
  // BESMod sizes its store and pipes from the next four values, so change them with the households.
  // They are the peak flow in kg/s, the daily volume at 60 degC in m3, and the length in s and the
  // heat in kWh of the busiest period.
  extends BESMod.Systems.Demand.DHW.BaseClasses.PartialDHW(
    mDHW_flow_nominal=0.3, VDHWDayAt60=0.14, tCrit=3600, QCrit=4.4);
  DHW.Tap tap(redeclare package Medium = Medium, preset=DHW.Preset.single_family, households=1);
  IBPSA.Fluid.Sources.Boundary_pT mains(
    redeclare package Medium = Medium, p=p_start, T=TDHWCold_nominal, nPorts=1);
  BESMod.Utilities.KPIs.EnergyKPICalculator heat(use_inpCon=false, y=tap.QDelivered_flow);
  BESMod.Utilities.Electrical.ZeroLoad noElectricity;
equation
  connect(port_a, tap.port_a);
  connect(tap.port_b, port_b);
  connect(mains.ports[1], port_b);
  connect(heat.KPI, outBusDHW.Q_flow);
  connect(noElectricity.internalElectricalPin, internalElectricalPin);
end DrawsForBESMod;
