typedef struct {
    fog_rest_t rest;
    fog_trees_t bands;
    fog_motion_t motion;
    fog_network_t network;
} fog_recurrent_t;
