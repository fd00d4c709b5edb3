"""A notebook as a script: each "# %%" starts a cell in VS Code, Spyder and Jupytext."""

# %% A block of flats. In a notebook, the last line of a cell shows its result.
import dhw_fmu

model = dhw_fmu.load_model("measured-canada", households=12, year=2027)
flats = dhw_fmu.generate(model)
print(flats.stats()["peak_60min_kw"], "kW over the worst hour")

# %% Its charts, and its draws by kind
flats.plot().savefig("flats.png")
print(flats.draws().groupby("category")["volume_l"].agg(["count", "mean"]))

# %% With a shop on the ground floor, and a fifth more for growth
shop = dhw_fmu.generate(dhw_fmu.load_model("retail", persons=5, year=2027))
house = (flats + shop) * 1.2
print(house.resample("1h").to_pandas()["heat_flow_w"].describe())

# %% Back from pandas, and on to TRNSYS
july = dhw_fmu.Profile(house.to_pandas().loc["2027-07", "flow_l_per_h"])
print(dhw_fmu.write_profile(july.resample("15min"), "july.txt"))
