# The title and the explanation of each word in the columns `status` and `warnings`, in the order in
# which the report lists them. For a thrust bearing, "journal" becomes "shaft" and "the bore" "a pad".

overload:
  title: Overload
  meaning: >-
    The oil film cannot carry the load, even when the minimum film thickness has fallen to 2 % of
    the mean clearance.
contact:
  title: Contact
  meaning: >-
    The journal touches the bore. Its position, its tilt, form errors or thermal growth have used up
    the clearance.
seizure:
  title: Seizure
  meaning: >-
    Heat closes the gap, and the thinner film makes more heat, until the journal seizes. Lower the
    speed, widen the clearance, take a thinner oil, or keep the housing as warm as the shaft.
starved:
  title: Oil starvation
  meaning: The rotating journal drags more oil out of a recess than its restrictor supplies.
overheated:
  title: Overheated
  meaning: >-
    The lubricant cannot carry the friction heat away while staying below 150 °C, or below 100 °C
    if it is water. A recessed bearing then needs more flow, from a higher supply pressure or a wider
    clearance, or less friction. A plain bearing pumps no oil without a load, nor under a load that presses onto
    its only groove. In a study without a heat balance, this status means that the supplied oil
    would warm by more than 1000 K.
not_converged:
  title: Not converged
  meaning: >-
    The solver reached its limit of work without finding a solution, although one may exist. Try
    another setting of “accuracy”.
failed:
  title: Failed
  meaning: The solver stopped with an internal error, which the job's log shows. Please report it.

unstable:
  title: Unstable
  meaning: >-
    A vibration of the spindle grows by itself. The computed responses assume a stable spindle, so
    they mean little here.
large_motion:
  title: Vibration too large
  meaning: >-
    The unbalance moves a journal by more than half its film thickness, or the scatter of the
    cutting force excites an undamped mode. The linear responses do not hold there. Add “orbit” to
    the spindle to simulate the real motion.
touch_down:
  title: Touch-down
  meaning: >-
    If the pump fails, a journal meets its bore while the shaft still turns. Fit a larger
    accumulator, or brake the spindle.
missing_case:
  title: An operating case is missing
  meaning: >-
    At least one operating case has no solution, and it may be the one that would decide. The sizes
    hold only for the solved cases.
undamped_mode:
  title: An undamped mode decides the chatter limit
  meaning: >-
    The mode that chatters first has less damping than bare steel, so the limit is far too low. Give
    the shaft's material a “damping_ratio”, such as 0.5 %, and the joint and any springs their own.
rolling_range:
  title: Rolling bearing beyond its catalogue
  meaning: >-
    A rolling bearing turns faster than its limiting speed, or carries over three times its preload.
    Its catalogue stiffness does not hold there.
chatter_bound:
  title: Chatter limit is only a bound
  meaning: >-
    The tool vibrates too many times during one tooth's cut to be followed in time. The width given
    is the least that the tool would have if held at any one of its positions, which is on the safe
    side.
unsettled:
  title: Orbit has not settled
  meaning: >-
    An undamped or lightly damped mode is excited at or near its natural frequency, so the orbit
    still depends on how the simulation started. Enter the damping of the supports in the study.
coefficient_fit:
  title: Poor fit of the coefficients
  meaning: >-
    The spindle model uses a fit to each bearing's dynamic stiffness. At some frequency up to
    20 kHz, that fit is off by more than 2 %.
film_memory:
  title: Time lag in the film
  meaning: >-
    Aerated oil, an elastic sleeve or cavitation delays the film's force. The orbit includes this
    lag for small motions, but not for the forces from journal lobes, pump ripple and the film's
    nonlinearity.
slow_coefficients:
  title: Axial modes are extrapolated
  meaning: >-
    The axial modes use the thrust bearing's stiffness and damping for slow motion. The oil is
    aerated or otherwise compressible, so the real coefficients change with frequency.
negative_pressure:
  title: Negative pressure
  meaning: >-
    The computed pressure falls below the cavitation pressure, where a real film would rupture.
    Cavitation is not modelled here, so these results are those of a full film and can be far off.
negative_stiffness:
  title: Negative stiffness
  meaning: This position is statically unstable. A free journal would move away from it.
negative_damping:
  title: Negative damping
  meaning: >-
    In some direction, the film feeds energy into a slow vibration. The critical mass tells you
    above which rotor mass that becomes an instability. Aerated oil in large recesses causes this,
    and so can cavitation.
starved_recess:
  title: Starved recess
  meaning: >-
    The rotating journal drags away all the oil that a restrictor supplies, so its recess runs
    partly empty. The results include this effect.
hot_film:
  title: Hot film
  meaning: >-
    The oil would warm by more than 10 K and lose viscosity, which these results leave out. Switch
    “heat_balance” on, or add “thermal”. Both need a lubricant by its grade or its viscosities.
film_profile:
  title: Temperature across the film
  meaning: >-
    The oil passes too quickly to take up the assumed profile of temperature across the film, or
    its viscosity varies across the film by more than a factor of 2.5. The wall temperatures and
    the friction are then less certain.
capillary_flow:
  title: Capillary too short or too fine
  meaning: >-
    The flow in a capillary is turbulent, or does not develop within its length, or loses more than
    a tenth of its pressure drop at an entrance that is not modelled. The real capillary passes
    another flow than these results assume. “entrance_loss: true” models that loss.
orifice_flow:
  title: Orifice outside its range
  meaning: >-
    An orifice of fixed discharge coefficient has a Reynolds number under 100, so it acts partly as
    a capillary and passes less oil than these results assume; give its “length” to model that. Or a
    drilled orifice lies outside the range of its formula, which is 2 to 10 bores of length and
    Reynolds numbers of 10 to 20,000.
fast_flow:
  title: Fast flow over the lands
  meaning: >-
    The oil leaves over the lands so fast that it is turbulent, or accelerating it there or around a
    feed hole takes more than a tenth of the recess pressure. The real flow is smaller than these
    results say. A smaller clearance avoids this, and “inertia: true” models the loss onto the lands.
    The loss at the edge of a step is never modelled, and counts from a hundredth of the pressure.
fluid_inertia:
  title: Fluid inertia
  meaning: >-
    At this speed, the inertia of the fluid amounts to more than a tenth of the recess pressure or
    of the film's damping force. It is left out, so the real pressures, stiffness and damping
    differ. “inertia: true” models it.
fast_sliding:
  title: Ram pressure is extrapolated
  meaning: >-
    The oil that the shaft drags along rams the downstream rim of each recess. The law for that was
    checked in laminar flow, up to a Reynolds number of 2,000 over the recess's depth. These points
    lie beyond it, so the cross-coupled stiffness and the whirl threshold are less certain than the
    other results.
shallow_recess:
  title: Shallow recess
  meaning: >-
    The model assumes one uniform pressure in each recess. At this depth, that causes a larger error
    than the chosen “accuracy” aims at. The cross-coupled stiffness is typically too low by 14 % if
    the recess is 10 clearances deep, by 1 % at 40 clearances, and by 0.3 % at 80. So even the design
    rule's 50 clearances can miss a tight aim. A deeper recess avoids this. In a bearing without a
    sleeve, so does a “feed_diameter”, with which the pressure is solved within the recess.
axial_coupling:
  title: Axial and lateral motion are coupled
  meaning: >-
    A cone that is off centre or tilted couples the shaft's lateral motion with its axial motion.
    The static results include this. The modes, responses and orbits leave it out, although it
    changes the nose's compliance by more than 2 %.
coarse_mesh:
  title: Coarse mesh
  meaning: >-
    The results change with the mesh by more than the chosen “accuracy” aims at, or they could not
    be confirmed on a finer mesh. Where the film cavitates, the damping can be far off. Choose a
    finer “accuracy”.
unsteady_cavity:
  title: Unsteady cavitation
  meaning: >-
    The lobes of the journal move the cavitated zone during each revolution, but the model solves
    every instant as if it were steady.
sleeve_yields:
  title: The sleeve yields
  meaning: >-
    The peak stress in the sleeve is above the yield strength, so the sleeve would deform
    permanently.
lift_off:
  title: A pad lifts off
  meaning: >-
    One of a pad's cone bands has lifted off its seat. The results include this effect, but the
    bearing is much less stiff there, and the band can fret. More closure or a higher supply
    pressure keeps it seated.
self_locking:
  title: Self-locking cone
  meaning: >-
    Friction holds the sleeve in its conical seat. To open the clearance again, the nut has to push
    the sleeve out.
filler_pressure:
  title: Filler pressure out of range
  meaning: >-
    For this closure, the hydroplastic bush needs a filler pressure that is above
    “allowed_pressure” or below zero.
incipient_cavity:
  title: No pressure in the film
  meaning: >-
    Any motion of the journal ruptures half of this unloaded film, so it has no linear stiffness or
    damping. Under the slightest load, they are about half those of a full film. Solve a small load
    instead.
near_seizure:
  title: Near seizure
  meaning: >-
    Heat and spin have taken more than half of the cold clearance, all round or in a hot band. A
    little more speed, or a little less cooling of the shaft, can make the heat run away.
below_allowed_film:
  title: Film below the limit
  meaning: The minimum film thickness is smaller than the study's “allowed_film”.
thin_film:
  title: Very thin film
  meaning: >-
    The minimum film thickness is under a tenth of the mean clearance. Check these results with a
    finer “accuracy”.
gap_fit:
  title: Poor fit of the bore shape
  meaning: >-
    The film is solved with a smooth fit to the deformed bore of the sleeve. Somewhere that fit is
    off by more than 2 % of the radial clearance; the sleeve's table lists the fit error. Less
    closure or a larger clearance avoids this.
turbulent_lands:
  title: Turbulent film
  meaning: >-
    The Reynolds number on the lands is over 1000, but the film was solved as laminar. The real
    friction is higher than shown, and flow and stiffness differ too. Switch “turbulence” on.
at_supply_pressure:
  title: Recess at supply pressure
  meaning: >-
    A recess has reached the supply pressure, so its restrictor no longer regulates. Oil flows back
    through it, or the relief valve is open.
pressure_ratio:
  title: Restrictors mistuned
  meaning: >-
    With the journal centred, the recess pressure is outside the range of 0.2 to 0.8 times the
    supply pressure. The bearing is therefore less stiff than it could be.
turbulent_recesses:
  title: Turbulent recesses
  meaning: >-
    The Reynolds number in the recesses, or in a plain bearing's fed grooves, is over 1000, so the
    friction there is higher than shown. Switch “turbulence” on to include it.
