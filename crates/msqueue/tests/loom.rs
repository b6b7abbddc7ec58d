//! Loom models of the four lists, on the real reclamation libraries.
//!
//! Segments have two slots here, and every retire reclaims at once. A node's drop counts as a write
//! to it, so a model fails if one is freed early.

#![cfg(loom)]

use ringway_testkit::scripts;

scripts!(hazard_nodes: HazardList, hazard_segments: HazardSegments; {
    a_stream_passes {
        threads: &[&[Must(Push), Must(Push), Must(Push)], &[May(Pop), May(Pop), May(Pop)]],
        preemptions: 2,
    }
    a_pop_after_a_push_is_never_empty {
        before: &[Push, Pop],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push), Must(Pop)]],
        preemptions: 2,
    }
    a_new_head_is_not_paired_with_an_old_tail {
        before: &[Push],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Pop)]],
        preemptions: 2,
    }
    a_pop_helps_a_lagging_tail {
        before: &[Push, Push, Pop, Pop],
        threads: &[&[Must(Push)], &[May(Pop), Must(PushBatch(2)), Must(PopBatch(3))]],
        preemptions: 2,
    }
});

scripts!(hazard_node_frees: HazardList; {
    a_node_outlives_a_paused_pop {
        before: &[PushBatch(3)],
        threads: &[&[Must(Pop)], &[Must(PopBatch(2))]],
        preemptions: 2,
    }
    a_node_outlives_a_paused_push {
        threads: &[&[Must(Push)], &[Must(PushBatch(2)), Must(PopBatch(2))]],
        preemptions: 2,
    }
});

scripts!(hazard_segment_frees: HazardSegments; {
    a_segment_outlives_a_paused_pop {
        before: &[PushBatch(6), Pop, Pop],
        threads: &[&[Must(Pop)], &[Must(PopBatch(3))]],
        preemptions: 2,
    }
    a_segment_outlives_a_paused_push {
        before: &[Push, Push],
        threads: &[&[Must(Push)], &[Must(PushBatch(3)), Must(PopBatch(6))]],
        preemptions: 2,
    }
});

scripts!(epoch_nodes: EpochList, epoch_segments: EpochSegments; {
    a_pop_after_a_push_is_never_empty {
        before: &[Push, Pop],
        threads: &[&[Must(Push), Must(Pop)], &[Must(Push), Must(Pop)]],
        preemptions: 1,
    }
    a_node_outlives_a_paused_pop {
        before: &[PushBatch(7)],
        threads: &[&[Must(Pop)], &[Must(PopBatch(6))]],
        preemptions: 1,
    }
});
