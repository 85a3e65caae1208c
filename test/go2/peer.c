/* A stand-in for the robot's side of DDS, in C. It returns each command's angles as a state's, and
   each request's parameter as a response's data, and with that it sends a cloud. Its checksums are
   taken from its own structs. */

#include <stdlib.h>
#include <string.h>

#include "dds/dds.h"
#include "messages.h"

#define GO(name) unitree_go_msg_dds__##name
#define API(name) unitree_api_msg_dds__##name
#define ROS(name) sensor_msgs_msg_dds__##name

static uint32_t checksum(const void *message, size_t size) {
    uint32_t crc = ~0u;
    for (const uint32_t *word = message; size > 4; size -= 4) {
        crc ^= *word++;
        for (int bit = 0; bit < 32; bit++) crc = crc << 1 ^ (crc >> 31) * 0x04C11DB7u;
    }
    return crc;
}

int main(int count, char **words) {
    dds_entity_t us = dds_create_participant(atoi(words[1]), NULL, NULL);
    if (us < 0) return 1;
    dds_qos_t *reliable = dds_create_qos();
    dds_qset_reliability(reliable, DDS_RELIABILITY_RELIABLE, DDS_SECS(1));
#define END(make, type, name) make(us, dds_create_topic(us, &type, name, NULL, NULL), reliable, NULL)
    dds_entity_t commands = END(dds_create_reader, GO(LowCmd__desc), "rt/lowcmd");
    dds_entity_t states = END(dds_create_writer, GO(LowState__desc), "rt/lowstate");
    dds_entity_t requests = END(dds_create_reader, API(Request__desc), "rt/api/sport/request");
    dds_entity_t responses = END(dds_create_writer, API(Response__desc), "rt/api/sport/response");
    dds_entity_t clouds = END(dds_create_writer, ROS(PointCloud2__desc), "rt/utlidar/cloud");

    static float points[1400][8] = {[1399] = {1, 2, 3}};
    static ROS(PointField_) fields[] = {{"x", 0, 7, 1}, {"y", 4, 7, 1}, {"z", 8, 7, 1}};
    static ROS(PointCloud2_) cloud = {
        {{7, 0}, "utlidar_lidar"}, 1, 1400, {3, 3, fields}, false, 32, sizeof points,
        {sizeof points, sizeof points, (uint8_t *)points}, true};
    static GO(LowCmd_) command;
    static GO(LowState_) state;
    static API(Request_) request;
    static API(Response_) response;
    dds_sample_info_t info;
    for (int turn = 0; turn < 12000; turn++, dds_sleepfor(DDS_MSECS(10))) {
        if (dds_take(commands, (void *[]){&command}, &info, 1, 1) > 0 && info.valid_data) {
            for (int slot = 0; slot < 12; slot++) {
                state.motor_state[slot].mode = command.motor_cmd[slot].mode;
                state.motor_state[slot].q = command.motor_cmd[slot].q;
            }
            state.bms_state.soc = checksum(&command, sizeof command) == command.crc ? 100 : 1;
            state.crc = checksum(&state, sizeof state);
            dds_write(states, &state);
        }
        if (dds_take(requests, (void *[]){&request}, &info, 1, 1) > 0 && info.valid_data) {
            response.header.identity = request.header.identity;
            response.header.status.code = 7002;
            response.data = request.parameter;
            dds_write(responses, &response);
            dds_write(clouds, &cloud);
        }
    }
    return 0;
}
