/**
 * The fewest servers in each interval that meet a goal.
 *
 * <p>{@code PlanSearch} raises and lowers the servers of a {@code LoneQueue}, a birth-death chain
 * that can be solved one interval at a time, until each interval just meets the {@code Goal}.
 * {@code PlanTrials} runs that plan on the whole network as a {@code Roster}, and {@code
 * StaffingSearch} corrects the next search by the difference. {@code ShiftSearch} finds the
 * cheapest {@code Cover} of those needs by shifts. {@link
 * org.sluice.internal.study.staff.StaffingPlan} is the result, beside the plan that Erlang's
 * steady-state formulas give.
 */
@NullMarked
package org.sluice.internal.study.staff;

import org.jspecify.annotations.NullMarked;
