model Store "A mixed store of 300 l with a heater of 3 kW"
  // Import this FMU first: dhw-fmu build -o house.fmu --runtime standalone --inputs
  // The lag keeps the seasons of the cold water without an algebraic loop.
  dhw_single_family_me_FMU demand "Built with --inputs";
  Modelica.Blocks.Continuous.FirstOrder cold(
    T = 10, initType = Modelica.Blocks.Types.Init.InitialOutput, y_start = 10);
  Real store_c(start = 60, fixed = true);
  Real heater_w = 3000 * min(1, max(0, (60 - store_c) / 5));
equation
  cold.u = demand.mains_temp_c;
  demand.cold_temp_c = cold.y;
  demand.supply_temp_c = store_c;
  300 * 4186.8 * der(store_c) = heater_w - 1.163 * demand.supply_flow_l_per_h * (store_c - cold.y);
end Store;
